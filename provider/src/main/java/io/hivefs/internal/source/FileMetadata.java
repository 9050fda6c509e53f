package io.hivefs.internal.source;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Makes sure of what a copy with attributes only attempts: owner, group, permissions and ACL. */
final class FileMetadata {
  private FileMetadata() {}

  static void copy(Path from, Path to) throws IOException {
    Set<String> views = from.getFileSystem().supportedFileAttributeViews();
    for (String attribute : List.of("owner:owner", "posix:group", "posix:permissions", "acl:acl")) {
      if (views.contains(attribute.substring(0, attribute.indexOf(':')))
          && !Files.getAttribute(from, attribute).equals(Files.getAttribute(to, attribute))) {
        try {
          Files.setAttribute(to, attribute, Files.getAttribute(from, attribute));
        } catch (IOException e) {
          throw (IOException)
              new FileSystemException(
                      from.toString(),
                      null,
                      "its " + attribute + " cannot be given to the file that would replace it")
                  .initCause(e);
        }
      }
    }
  }
}
