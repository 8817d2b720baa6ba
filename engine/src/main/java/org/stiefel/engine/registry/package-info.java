/** Finds services with ServiceLoader and wires them with Guice. */
package org.stiefel.engine.registry;
