/** An open source, with what several screens need of it: listings, damage, files and text. */
@NullMarked
package io.hivefs.viewer.source;

import org.jspecify.annotations.NullMarked;
