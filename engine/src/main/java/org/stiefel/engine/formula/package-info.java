/** From text and fluent calls to a checked tree of atoms and composers. */
package org.stiefel.engine.formula;
