/** The JSON form of a fitted model. */
@NullMarked
package org.stiefel.formats.model;

import org.jspecify.annotations.NullMarked;
