/**
 * Windows Registry hives as file systems: keys are directories, values are files. {@link
 * io.hivefs.HiveFileSystems} opens one, and {@link io.hivefs.Registry} reads and writes typed
 * values.
 */
@NullMarked
package io.hivefs;

import org.jspecify.annotations.NullMarked;
