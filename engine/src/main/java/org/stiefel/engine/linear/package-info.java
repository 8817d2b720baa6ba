/** Symmetric operators, row maps, what is known of their spectra, and their inverses. */
package org.stiefel.engine.linear;
