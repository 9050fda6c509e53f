/** The CREG format of Windows 95, 98 and Me. */
@NullMarked
package io.hivefs.internal.win9x;

import org.jspecify.annotations.NullMarked;
