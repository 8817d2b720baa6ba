/** What the project's own modules share. Not part of the API. */
package org.stiefel.internal;
