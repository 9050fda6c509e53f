/** The one tree model: every format implements it, and everything else reads through it. */
@NullMarked
package io.hivefs.internal.tree;

import org.jspecify.annotations.NullMarked;
