/** HTTP: who may ask, what was asked, and how answers and failures are sent. It knows no screen. */
@NullMarked
package io.hivefs.viewer.http;

import org.jspecify.annotations.NullMarked;
