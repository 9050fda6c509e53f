/** Recognises what a path holds and opens it with the right format. */
@NullMarked
package io.hivefs.internal.source;

import org.jspecify.annotations.NullMarked;
