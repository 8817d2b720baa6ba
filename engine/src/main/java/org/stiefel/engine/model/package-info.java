/** An objective in given coordinates: its value, gradient, H(P) and Hessian on cached products. */
package org.stiefel.engine.model;
