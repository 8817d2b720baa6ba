/** How well models predict: scores against the truth, and cross-validation. */
@NullMarked
package org.stiefel.applications.validation;

import org.jspecify.annotations.NullMarked;
