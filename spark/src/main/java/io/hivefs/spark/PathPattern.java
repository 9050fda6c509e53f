package io.hivefs.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;
import static scala.jdk.javaapi.CollectionConverters.asScala;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.execution.datasources.DataSource$;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.HadoopFSUtils;

/** One path that was given to {@code load}. It may hold wildcards. */
record PathPattern(String text) {
  private static final int GLOB_THREADS = 40;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[]");

  static List<PathPattern> allOf(CaseInsensitiveStringMap options) throws IOException {
    List<String> texts =
        new ArrayList<>(
            List.of(
                new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
    if (options.containsKey("path")) {
      texts.add(options.get("path"));
    }
    if (texts.isEmpty()) {
      throw new IllegalArgumentException("winreg needs a path to load");
    }
    return texts.stream().map(PathPattern::new).toList();
  }

  /** Fails if nothing matches. */
  List<Path> expand(Configuration hadoop, Pattern isHidden) throws IOException {
    checkAccess(hadoop, isHidden);
    return asJava(
            DataSource$.MODULE$.checkAndGlobPathIfNecessary(
                asScala(List.of(text)).toSeq(),
                hadoop,
                true,
                true,
                GLOB_THREADS,
                true,
                Pattern.compile("(?!)")))
        .stream()
        .filter(match -> !hides(new Path(text), match, isHidden))
        .toList();
  }

  /** On a local disk, Hadoop takes a folder that it may not enter for one without a match. */
  private void checkAccess(Configuration hadoop, Pattern isHidden) throws IOException {
    Path pattern = new Path(text);
    FileSystem storage = pattern.getFileSystem(hadoop);
    if (!"file".equals(storage.getUri().getScheme())) {
      return;
    }
    for (Path above = pattern.getParent();
        above != null && WILDCARD.matcher(above.toString()).find();
        above = above.getParent()) {
      // A cut through braces leaves no glob.
      FileStatus[] matches = hasOpenBrace(above.toString()) ? null : storage.globStatus(above);
      for (FileStatus match : matches == null ? new FileStatus[0] : matches) {
        File folder = new File(match.getPath().toUri().getPath());
        if (match.isDirectory()
            && !folder.canExecute()
            && !hides(above, match.getPath(), isHidden)) {
          throw new AccessDeniedException(folder.toString(), null, "Permission denied");
        }
      }
    }
  }

  private static boolean hasOpenBrace(String glob) {
    String plain = glob.replaceAll("\\\\.", "");
    return plain.replace("{", "").length() < plain.replace("}", "").length();
  }

  /**
   * Whether a wildcard has matched a hidden name that the pattern does not ask for. The index looks
   * only at what lies beneath a match.
   */
  private static boolean hides(Path pattern, Path match, Pattern isHidden) {
    for (Path given = pattern, found = match;
        given != null && found != null;
        given = given.getParent(), found = found.getParent()) {
      if (WILDCARD.matcher(given.getName()).find()
          && HadoopFSUtils.shouldFilterOutPathName(found.getName(), isHidden)
          && !HadoopFSUtils.shouldFilterOutPathName(given.getName(), isHidden)) {
        return true;
      }
    }
    return false;
  }
}
