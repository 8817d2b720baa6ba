/** HDF5 files, and the MAT-files of version 7.3 that are built on them. */
@NullMarked
package org.stiefel.formats.hdf5;

import org.jspecify.annotations.NullMarked;
