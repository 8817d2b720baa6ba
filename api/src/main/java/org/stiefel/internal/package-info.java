/** What the exported types are made of, shared with our own modules. Not part of the API. */
package org.stiefel.internal;
