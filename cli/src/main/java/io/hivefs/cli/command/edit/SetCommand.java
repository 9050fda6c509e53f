package io.hivefs.cli.command.edit;

import io.hivefs.HiveFileSystem;
import io.hivefs.Registry;
import io.hivefs.ValueType;
import io.hivefs.cli.command.ValueName;
import io.hivefs.cli.command.WritingCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Create a value, or replace its data.",
    footer = {
      "",
      "Examples:",
      "  hivefs set new.hive /Software/Demo/Name 'some text'",
      "  hivefs set -p --type dword new.hive /Software/Demo/Count 0x10",
      "  hivefs set -t dword SOFTWARE 'HKLM\\SOFTWARE\\Demo' --name Level 4"
    })
public final class SetCommand extends WritingCommand {
  @Parameters(
      index = "1",
      paramLabel = "PATH",
      description = "The value to write. A key's default value is named @.")
  String typedPath = "";

  @Parameters(
      index = "2..*",
      paramLabel = "DATA",
      description =
          "Give one string for a string type, any number of strings for REG_MULTI_SZ, and"
              + " a decimal or 0x number for a numeric type. For any other type, give the bytes"
              + " in hex.")
  List<String> data = new ArrayList<>();

  @Option(
      names = {"-t", "--type"},
      paramLabel = "TYPE",
      description =
          "Store the value with this type, which is a name such as sz or REG_DWORD, or a"
              + " number. By default a value keeps its type. A new one is REG_SZ, or REG_BINARY"
              + " with --hex or --file.")
  @Nullable ValueType type;

  @Option(
      names = "--hex",
      description = "Read DATA as the bytes to store, in hex, whatever the type is.")
  boolean hex;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Take the bytes to store from this file, or from standard input if FILE is -.")
  @Nullable String file;

  @Option(
      names = {"-p", "--parents"},
      description = "Create any keys above the value that are missing.")
  boolean parents;

  @Mixin ValueName name = new ValueName();

  @Override
  protected void edit(HiveFileSystem fileSystem) throws IOException {
    Path path = name.in(path(fileSystem, typedPath));
    if (parents && path.getParent() != null) {
      Registry.createKeys(path.getParent());
    }
    Path asValue = Files.isDirectory(path) ? fileSystem.getPath(path + "%val") : path;
    ValueType chosen =
        type != null
            ? type
            : Files.exists(asValue)
                ? Registry.value(asValue).type()
                : hex || file != null ? ValueType.REG_BINARY : ValueType.REG_SZ;
    Registry.write(path, chosen, content(chosen));
  }

  private Object content(ValueType chosen) throws IOException {
    if (file != null) {
      if (!data.isEmpty()) {
        throw new IllegalArgumentException("give DATA or --file, not both");
      }
      return file.equals("-") ? terminal().in.readAllBytes() : Files.readAllBytes(Path.of(file));
    }
    return switch (hex ? "" : chosen.name()) {
      case "REG_SZ", "REG_EXPAND_SZ", "REG_LINK" -> single(chosen);
      case "REG_MULTI_SZ" -> data;
      case "REG_DWORD", "REG_DWORD_BIG_ENDIAN", "REG_QWORD" -> number(single(chosen));
      default -> hexBytes(String.join("", data));
    };
  }

  private String single(ValueType chosen) {
    if (data.size() != 1) {
      throw new IllegalArgumentException(
          "a " + chosen + " takes one DATA argument, not " + data.size());
    }
    return data.get(0);
  }

  private static long number(String text) {
    try {
      return text.regionMatches(true, 0, "0x", 0, 2)
          ? Long.parseUnsignedLong(text.substring(2), 16)
          : text.startsWith("-") ? Long.parseLong(text) : Long.parseUnsignedLong(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is no decimal or 0x number of up to 64 bits", e);
    }
  }

  public static byte[] hexBytes(String text) {
    try {
      return HexFormat.of().parseHex(text.replaceAll("[\\s,:]", ""));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("'" + text + "' is not pairs of hex digits", e);
    }
  }
}
