/** Several sources, or two states of a hive's logs, as one tree with its changes. */
@NullMarked
package io.hivefs.viewer.compare;

import org.jspecify.annotations.NullMarked;
