/** Work on whole trees: checking, import, export and comparison. */
@NullMarked
package io.hivefs.tools;

import org.jspecify.annotations.NullMarked;
