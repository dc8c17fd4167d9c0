package org.doubler.lab;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that goes when it is closed, or when this JVM ends in any way. */
public final class Workspace implements Closeable {
  /**
   * A shutdown hook would race with the daemons, and would miss SIGKILL. This shell waits on a pipe
   * instead. It sweeps when asked, and when the pipe breaks, and again once the daemons have died.
   */
  private static final String JANITOR =
      "trap '' INT TERM HUP PIPE; sweep() { rm -rf -- \"$1\"; };"
          + " while read -r _; do sweep \"$1\"; echo; done; sweep \"$1\"; sleep 1; sweep \"$1\"";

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
    janitor.getOutputStream().write('\n');
    janitor.getOutputStream().flush();
    if (janitor.getInputStream().read() < 0) {
      throw new IOException("Could not remove " + folder);
    }
  }
}
