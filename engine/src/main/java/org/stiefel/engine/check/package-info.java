/** Tests an atom's declarations against its code. */
package org.stiefel.engine.check;
