/** Mutable matrices and the tuned products and factorizations on them. Not part of the API. */
package org.stiefel.kernel;
