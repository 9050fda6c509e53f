package io.hivefs.samples;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import org.apache.sshd.common.file.FileSystemFactory;
import org.apache.sshd.common.session.SessionContext;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.config.keys.AuthorizedKeysAuthenticator;
import org.apache.sshd.server.keyprovider.SimpleGeneratorHostKeyProvider;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.jspecify.annotations.Nullable;

/**
 * Serves a hive over SFTP on loopback, until Enter: {@code ServeSftp NTUSER.DAT authorized_keys}.
 */
public final class ServeSftp {
  private ServeSftp() {}

  public static void main(String[] args) throws IOException {
    try (SshServer server = start(Path.of(args[0]), Path.of(args[1]))) {
      System.out.println("sftp -P " + server.getPort() + " 127.0.0.1");
      System.in.read();
    }
  }

  static SshServer start(Path hive, Path authorizedKeys) throws IOException {
    SshServer server = SshServer.setUpDefaultServer();
    server.setHost("127.0.0.1");
    server.setKeyPairProvider(new SimpleGeneratorHostKeyProvider());
    server.setPublickeyAuthenticator(new AuthorizedKeysAuthenticator(authorizedKeys));
    server.setSubsystemFactories(List.of(new SftpSubsystemFactory()));
    server.setFileSystemFactory(
        new FileSystemFactory() {
          @Override
          public @Nullable Path getUserHomeDir(SessionContext client) {
            return null;
          }

          // The server closes it when the client leaves.
          @Override
          public FileSystem createFileSystem(SessionContext client) throws IOException {
            return FileSystems.newFileSystem(hive);
          }
        });
    server.start();
    return server;
  }
}
