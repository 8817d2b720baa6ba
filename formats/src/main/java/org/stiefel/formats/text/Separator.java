package org.stiefel.formats.text;

/** What divides a line into cells. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  /** Any run of spaces and tabs. */
  BLANKS(' '),
  /** Each line is one cell. */
  NONE('\n');

  final byte symbol;

  Separator(char symbol) {
    this.symbol = (byte) symbol;
  }
}
