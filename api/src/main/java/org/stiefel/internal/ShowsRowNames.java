package org.stiefel.internal;

import org.stiefel.data.Table;

/** A table whose row names, if it has any, are written to a text file. Those of others are not. */
public interface ShowsRowNames extends Table {}
