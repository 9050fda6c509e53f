package io.hivefs.samples;

import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.security.AccessToken;
import io.hivefs.security.KeyAccess;
import io.hivefs.security.KeyRights;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Finds the services whose keys a standard user can change: {@code WritableServices SYSTEM}. */
public final class WritableServices {
  private static final int TAKES_OVER =
      KeyRights.SET_VALUE | KeyRights.CREATE_SUBKEY | KeyRights.WRITE_DAC | KeyRights.WRITE_OWNER;

  private WritableServices() {}

  public static void main(String[] args) throws IOException {
    AccessToken user = AccessToken.standardUser();
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]))) {
      for (RegistryKey service :
          Registry.key(hive.getPath("/CurrentControlSet/Services")).subkeys()) {
        KeyAccess access = user.accessTo(service.securityDescriptor().orElseThrow());
        if ((access.possible() & TAKES_OVER) != 0) {
          System.out.println(service.name() + ": " + access);
        }
      }
    }
  }
}
