package io.hivefs.cli;

import io.hivefs.HiveFileSystem;
import java.nio.file.Path;

/** Where the shell stands: a source that stays open between commands, and a key in it. */
record Place(HiveFileSystem fileSystem, ReadOptions options, Path directory) {}
