package org.stiefel.formats.io;

import org.stiefel.data.Table;

/** Marks a table whose row names are to be written to a text file, which otherwise omits them. */
public interface ShowsRowNames extends Table {}
