/** The {@code hivefs} command. It uses the library's exported API alone. */
@NullMarked
package io.hivefs.cli;

import org.jspecify.annotations.NullMarked;
