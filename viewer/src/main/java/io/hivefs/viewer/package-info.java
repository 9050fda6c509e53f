/**
 * The viewer's server, which the command {@code browse} starts. No class of this module is an API.
 */
@NullMarked
package io.hivefs.viewer;

import org.jspecify.annotations.NullMarked;
