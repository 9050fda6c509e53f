/** The file system over a tree. It knows no format. */
@NullMarked
package io.hivefs.internal.nio;

import org.jspecify.annotations.NullMarked;
