/** The matrices that atoms draw on. Each knows its core, its pull-back and its change of basis. */
package org.stiefel.engine.input;
