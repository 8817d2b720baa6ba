/** The method of multipliers, for objectives whose optimum may lie on a kink. */
package org.stiefel.engine.nonsmooth;
