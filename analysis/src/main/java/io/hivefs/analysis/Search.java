package io.hivefs.analysis;

import static io.hivefs.analysis.internal.search.Criterion.passIf;
import static java.util.Objects.requireNonNull;

import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.ValueType;
import io.hivefs.analysis.internal.search.Criteria;
import io.hivefs.analysis.internal.search.Criterion;
import io.hivefs.analysis.internal.search.Regex;
import io.hivefs.analysis.internal.walk.ParallelWalk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds the keys and values that pass all of its tests.
 *
 * <pre>{@code
 * Search.under(hive.getPath("/")).data("powershell").hits()
 *     .forEach(hit -> System.out.println(hit.entry().path()));
 * }</pre>
 *
 * <p>A search is immutable: each method returns a new one. Text matches anywhere in a name or in
 * data, and ignores case as Windows does. A test on a key also holds for the values of that key.
 *
 * <p>Regular expressions have the syntax of {@link java.util.regex.Pattern}, with {@code ^} and
 * {@code $} matching at each line, and {@code (?i)} holding for all letters. They take time in
 * proportion to the text. A pattern that only backtracking can match, such as one with a back
 * reference or a look-ahead, may take 200 million steps on each text. Past that, the stream throws
 * an {@link IllegalArgumentException} that names the entry.
 */
public final class Search {
  /** What a search lists. */
  public enum Kind {
    /** Keys. With a test on values, these are the keys that have such a value. */
    KEY,
    /** Values. */
    VALUE,
    /** Keys and values. */
    BOTH
  }

  private final FileSystem fileSystem;
  private final RegistryKey top;
  private final Consumer<Criteria> tests;
  private final Charset ansi;
  private final Progress progress;

  private Search(
      FileSystem fileSystem,
      RegistryKey top,
      Consumer<Criteria> tests,
      Charset ansi,
      Progress progress) {
    this.fileSystem = fileSystem;
    this.top = top;
    this.tests = tests;
    this.ansi = requireNonNull(ansi);
    this.progress = requireNonNull(progress);
  }

  /** Returns a search of the key at this path and of all beneath it, as yet with no test. */
  public static Search under(Path key) throws IOException {
    return new Search(
        key.getFileSystem(),
        Registry.key(key),
        none -> {},
        Charset.forName("windows-1252"),
        new Progress());
  }

  private Search and(Consumer<Criteria> test) {
    return new Search(fileSystem, top, tests.andThen(test), ansi, progress);
  }

  /** The key's name holds this text. */
  public Search keyName(String text) {
    return and(all -> all.onKey(Criterion.name(text)));
  }

  /** The key has a class name. */
  public Search withClassName() {
    return and(all -> all.onKey(key -> passIf(key.className().isPresent())));
  }

  /** The key was last written at or after {@code from}, and earlier than {@code before}. */
  public Search written(Instant from, Instant before) {
    return and(
        all ->
            all.onKey(
                key -> {
                  Instant time = key.lastWritten();
                  return passIf(!time.isBefore(from) && time.isBefore(before));
                }));
  }

  /** The value's name holds this text. {@code @} also finds default values. */
  public Search valueName(String text) {
    return and(all -> all.onValue(Criterion.name(text)));
  }

  /** The value has one of these types. */
  public Search types(ValueType... types) {
    Set<ValueType> wanted = Set.copyOf(Arrays.asList(types));
    return and(all -> all.onValue(value -> passIf(wanted.contains(value.type()))));
  }

  /** The value's data has at least {@code min} bytes, and at most {@code max}. */
  public Search size(long min, long max) {
    return and(all -> all.onValue(value -> passIf(value.size() >= min && value.size() <= max)));
  }

  /**
   * The value's data holds this text: in UTF-16 from any byte on, in ANSI, in UTF-8, or in its
   * {@linkplain Export#decodedText decoded text}.
   */
  public Search data(String text) {
    return and(all -> all.onValue(Criterion.data(text, all.ansi())));
  }

  /**
   * The value's data holds a match, as decoded text or in an encoding that {@link #data} searches.
   *
   * @throws IllegalArgumentException if the pattern is not valid
   */
  public Search dataRegex(String pattern) {
    Regex regex = new Regex(pattern);
    return and(all -> all.onValue(Criterion.data(regex, all.ansi())));
  }

  /** The value's data holds these bytes. */
  public Search bytes(byte[] bytes) {
    byte[] wanted = bytes.clone();
    return and(all -> all.onValue(Criterion.bytes(wanted)));
  }

  /** A key's name, a value's name or a value's data holds this text. A number counts in decimal. */
  public Search anywhere(String text) {
    return and(all -> all.onContent(Criterion.nameOrData(text, all.ansi())));
  }

  /**
   * The name of the key or of the value holds a match.
   *
   * @throws IllegalArgumentException if the pattern is not valid
   */
  public Search nameRegex(String pattern) {
    Regex regex = new Regex(pattern);
    return and(all -> all.onContent(Criterion.name(regex)));
  }

  /** The entry was recovered from deleted data. The source must be open with such entries. */
  public Search onlyDeleted() {
    return and(all -> all.onListed(entry -> passIf(entry.isDeleted())));
  }

  /**
   * The entry's path matches, as {@link Glob#ending} has it.
   *
   * @throws IllegalArgumentException if the glob is not valid
   * @throws java.nio.file.FileSystemException if it starts in another hive, where an empty answer
   *     would mislead
   */
  public Search glob(String glob) throws IOException {
    if (glob.matches("(?s)[^*?\\[{]*[\\\\/].*")) {
      Registry.resolve(fileSystem.getPath("/"), glob.split("[*?\\[{]", 2)[0]);
    }
    Glob compiled = Glob.ending(fileSystem, glob);
    return and(all -> all.onListed(entry -> passIf(compiled.matches(entry))));
  }

  /**
   * Sets what is listed. Without this, a test on values lists values, tests on keys alone list
   * keys, and any other search lists both.
   */
  public Search listing(Kind kind) {
    return and(all -> all.list(kind));
  }

  /** Sets the code page of ANSI text in data. The default is windows-1252. */
  public Search charset(Charset ansi) {
    return new Search(fileSystem, top, tests, ansi, progress);
  }

  /** Sets what counts the keys searched, and cancels the search. */
  public Search progress(Progress progress) {
    return new Search(fileSystem, top, tests, ansi, progress);
  }

  /**
   * Returns the hits as they are found: each key before its values, and those before its subkeys.
   * Links are not followed. Close the stream if you leave it before its end. It reports a failure
   * to read as {@link UncheckedIOException}, after the hits that come before it.
   *
   * <p>In a large read-only source, the search reads at most some tens of thousands of entries
   * ahead, and background threads help to test them. The stream's operations still run on the
   * thread that consumes it. A writable source is not read ahead.
   */
  public Stream<Hit> hits() {
    Criteria all = new Criteria(ansi);
    tests.accept(all);
    return ParallelWalk.of(top, fileSystem.isReadOnly(), all)
        .mapMulti(
            (step, found) -> {
              progress.countKey();
              List<Hit> known = step.result();
              try {
                if (known == null) {
                  all.search(step.key(), found);
                } else {
                  known.forEach(found);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }
}
