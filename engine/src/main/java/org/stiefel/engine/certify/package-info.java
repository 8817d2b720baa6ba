/** Tests of global and local optimality at a converged point, and the way out of a saddle. */
package org.stiefel.engine.certify;
