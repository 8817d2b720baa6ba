/** NumPy's .npy and .npz files. */
@NullMarked
package org.stiefel.formats.numpy;

import org.jspecify.annotations.NullMarked;
