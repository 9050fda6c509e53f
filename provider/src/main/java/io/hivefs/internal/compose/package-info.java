/** Trees that are made of other trees: overlays, and the registry of a whole machine. */
@NullMarked
package io.hivefs.internal.compose;

import org.jspecify.annotations.NullMarked;
