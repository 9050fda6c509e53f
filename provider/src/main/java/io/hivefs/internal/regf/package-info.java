/** Reads the regf format of Windows NT and later. */
@NullMarked
package io.hivefs.internal.regf;

import org.jspecify.annotations.NullMarked;
