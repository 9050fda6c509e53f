/** The command that starts the viewer and opens it in a browser. */
@NullMarked
package io.hivefs.cli.browse;

import org.jspecify.annotations.NullMarked;
