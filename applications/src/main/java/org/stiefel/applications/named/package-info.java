/** The named problems as services. */
@NullMarked
package org.stiefel.applications.named;

import org.jspecify.annotations.NullMarked;
