/** The text format of regedit. */
@NullMarked
package io.hivefs.internal.regtext;

import org.jspecify.annotations.NullMarked;
