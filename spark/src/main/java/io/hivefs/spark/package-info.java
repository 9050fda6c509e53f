/**
 * The Spark data source {@code winreg}. Its name, options and columns are its interface; its
 * classes are not.
 */
@NullMarked
package io.hivefs.spark;

import org.jspecify.annotations.NullMarked;
