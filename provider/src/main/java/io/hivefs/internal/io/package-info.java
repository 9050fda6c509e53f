/** Bytes of a source, cached in blocks. */
@NullMarked
package io.hivefs.internal.io;

import org.jspecify.annotations.NullMarked;
