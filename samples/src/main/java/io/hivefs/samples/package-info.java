/** Short programs to copy. */
@NullMarked
package io.hivefs.samples;

import org.jspecify.annotations.NullMarked;
