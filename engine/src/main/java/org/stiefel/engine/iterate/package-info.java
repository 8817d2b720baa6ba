/** The iterations: SCF, LOCG and trust-region Newton. Each improves a point in place. */
package org.stiefel.engine.iterate;
