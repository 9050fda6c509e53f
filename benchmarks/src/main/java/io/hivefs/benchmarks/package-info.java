/** JMH benchmarks; {@code benchmarks/run} prepares their inputs. */
@NullMarked
package io.hivefs.benchmarks;

import org.jspecify.annotations.NullMarked;
