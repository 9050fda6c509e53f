/** The answers for each screen that shows one source. Their records mirror {@code types.d.ts}. */
@NullMarked
package io.hivefs.viewer.screen;

import org.jspecify.annotations.NullMarked;
