package io.hivefs.cli.browse;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Opens an address with the system's own program. AWT would cost a second, and needs a display. */
final class Browser {
  private Browser() {}

  static void open(String url, Consumer<String> warnings) {
    String system = System.getProperty("os.name");
    List<String> command =
        system.startsWith("Windows")
            ? List.of("rundll32", "url.dll,FileProtocolHandler", url)
            : List.of(system.startsWith("Mac") ? "open" : "xdg-open", url);
    String advice =
        "no browser could be opened with " + command.get(0) + "; open the address above yourself";
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      process.getOutputStream().close();
      var unused =
          process
              .onExit()
              .thenAccept(
                  ended -> {
                    if (ended.exitValue() != 0) {
                      warnings.accept(advice);
                    }
                  });
    } catch (IOException missing) {
      warnings.accept(advice);
    }
  }
}
