package org.stiefel.formats.market;

/** What a banner says of the triangle that is not listed: the factors of each entry's two parts. */
enum Mirror {
  GENERAL(0, 0),
  SYMMETRIC(1, 1),
  HERMITIAN(1, -1),
  SKEW_SYMMETRIC(-1, -1);

  final int real;
  final int imaginary;

  Mirror(int real, int imaginary) {
    this.real = real;
    this.imaginary = imaginary;
  }
}
