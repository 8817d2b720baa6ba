/** The built-in composers. They are services like a plugin's, and arithmetic uses the same φ. */
package org.stiefel.engine.composers;
