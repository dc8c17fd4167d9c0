package org.doubler.lab;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that goes when it is closed, or when this JVM ends in any way. */
public final class Workspace implements Closeable {
  /**
   * A shutdown hook would race with the daemons, and would miss SIGKILL. This shell waits on a pipe
   * instead. If the pipe breaks, it tries again after the daemons have died.
   */
  private static final String JANITOR =
      "trap '' INT TERM HUP; read -r _ || { rm -rf -- \"$1\"; sleep 1; }; rm -rf -- \"$1\"";

  private final Path folder;
  private final Process janitor;

  public Workspace() throws IOException {
    folder = Files.createTempDirectory("doubler-lab-");
    janitor =
        new ProcessBuilder("sh", "-c", JANITOR, "janitor", folder.toString())
            .redirectError(new File("/dev/null"))
            .start();
  }

  public Path folder() {
    return folder;
  }

  @Override
  public void close() throws IOException {
    try (OutputStream signal = janitor.getOutputStream()) {
      signal.write('\n');
    }
    Await.until("the removal of " + folder, () -> !janitor.isAlive());
  }
}
