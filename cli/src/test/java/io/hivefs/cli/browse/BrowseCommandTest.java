package io.hivefs.cli.browse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.Volumes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class BrowseCommandTest {
  @TempDir Path temp;

  private static List<String> browse(Object... args) {
    return Exec.java(
        "-Xmx64m",
        "io.hivefs.cli.Main",
        Stream.concat(Stream.of("browse"), Stream.of(args)).toArray());
  }

  @Test
  @Timeout(60)
  void printsItsAddressOpensItAndServesArchivesUntilItIsEnded() throws Exception {
    Needs.that(System.getProperty("os.name").equals("Linux"), "Linux");
    Path opened = temp.resolve("opened");
    Exec.output("mkfifo", opened);
    Path opener =
        Files.writeString(temp.resolve("xdg-open"), "#!/bin/sh\necho \"$1\" >'" + opened + "'\n");
    assertThat(opener.toFile().setExecutable(true)).isTrue();
    Path zip =
        Volumes.zip(Volumes.windows(temp.resolve("c"), "PC", "A b/v=1"), temp.resolve("pc.zip"));
    ProcessBuilder builder =
        new ProcessBuilder(browse("--compare", temp.resolve("c"), zip, "hklm\\software\\a b"));
    builder.environment().put("PATH", temp.toString());
    Process viewer = builder.start();
    try (BufferedReader out = viewer.inputReader(UTF_8)) {
      String url = out.readLine();
      assertThat(url).endsWith("/#browse?path=/HKEY_LOCAL_MACHINE/SOFTWARE/A+b");
      assertThat(Files.readAllLines(opened)).containsExactly(url);
      assertThat(read(url, "api/compare-place")).contains("\"total\":0");
      assertThat(read(url, "api/map-place?path=HKLM/SOFTWARE/A+b/v")).contains("\"at\":");
      assertThat(read(url, "api/map-cell?at=4096")).contains("\"bin\"");
    } finally {
      viewer.destroy();
      viewer.waitFor();
    }
  }

  private static String read(String url, String relative) throws IOException {
    try (InputStream in = URI.create(url).resolve(relative).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void failsClearlyBeforeItPrintsAnAddress() throws Exception {
    Path hive = Needs.project("testdata/sample.hive");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Map<String, List<String>> failures =
          Map.of(
              "port " + taken.getLocalPort(),
              browse("--no-open", "--port", taken.getLocalPort(), hive),
              "absent.hive",
              browse("--no-open", "--compare", "absent.hive", hive),
              "Nowhere",
              browse("--no-open", hive, "/Nowhere"));
      for (Map.Entry<String, List<String>> failure : failures.entrySet()) {
        Exec result = Exec.run(failure.getValue().toArray());
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(failure.getKey());
      }
    }
  }
}
