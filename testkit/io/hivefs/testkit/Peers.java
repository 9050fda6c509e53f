package io.hivefs.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.tools.Structure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Asks other people's programs what a hive holds. */
public final class Peers {
  private static final String HIVEX_LISTING =
      """
      use Win::Hivex; use Compress::Zlib; binmode STDOUT, ':utf8';
      my $hive = Win::Hivex->open($ARGV[0]);
      sub list {
        my ($key) = @_;
        print "K ", $hive->node_name($key), " ", $hive->node_timestamp($key), "\\0\\n";
        list($_) for $hive->node_children($key);
        for my $value ($hive->node_values($key)) {
          my ($type, $data) = $hive->value_value($value);
          printf "V %s %u %08x\\0\\n", $hive->value_key($value), $type & 0xffffffff, crc32($data);
        }
      }
      list($hive->root);
      """;

  private Peers() {}

  /** Checks that hivex reads from a file the tree that is under this key. */
  public static void assertHivexReads(Path file, RegistryKey root) throws Exception {
    Needs.program("hivexregedit");
    List<String> ours = new ArrayList<>();
    list(root, ours);
    Listings.assertSame(
        List.of(Exec.output("perl", "-e", HIVEX_LISTING, file).split("\0\n")), ours);
  }

  private static void list(RegistryKey key, List<String> lines) throws IOException {
    lines.add("K " + key.name() + " " + Listings.fileTime(key.lastWritten()));
    for (RegistryKey subkey : key.subkeys()) {
      list(subkey, lines);
    }
    for (RegistryValue value : key.values()) {
      String[] fields = Listings.valueLine("", value.type().code(), 0, value.data()).split("\t");
      lines.add("V " + value.name() + " " + fields[2] + " " + fields[4]);
    }
  }

  /** Checks that the strict check finds no error in a file. */
  public static void assertSound(Path file) throws IOException {
    try (HiveFileSystem hive = HiveFileSystems.open(file)) {
      assertThat(Structure.of(hive).findings()).filteredOn(Structure.Finding::isError).isEmpty();
    }
  }

  /** Checks the order, kinds and ASCII names that reglookup reads; it shows no raw data. */
  public static void assertReglookupReads(Path file, RegistryKey root) throws Exception {
    List<String> ours = new ArrayList<>();
    for (RegistryKey key : root.walk().toList()) {
      ours.add("key " + (key.equals(root) ? "" : asciiOnly(key.name())));
      key.values().forEach(value -> ours.add("value " + asciiOnly(value.name())));
    }
    List<String> theirs =
        Exec.output(Needs.program("reglookup"), "-H", file)
            .lines()
            .map(line -> line.split(",", -1))
            .map(
                fields ->
                    (fields[1].equals("KEY") ? "key " : "value ")
                        + asciiOnly(fields[0].substring(fields[0].lastIndexOf('/') + 1)))
            .toList();
    Listings.assertSame(theirs, ours);
  }

  private static String asciiOnly(String name) {
    return name.matches("[\\w ]*") ? name : "?";
  }
}
