/** The functions that have kinks, and their smooth envelopes. */
package org.stiefel.engine.kinks;
