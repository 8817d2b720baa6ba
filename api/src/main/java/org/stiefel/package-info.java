/** What to optimize, how, and what came of it. Every type here is immutable. */
@NullMarked
package org.stiefel;

import org.jspecify.annotations.NullMarked;
