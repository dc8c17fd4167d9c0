package org.doubler.lab;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A process that cannot outlive this JVM. */
final class ChildProcess implements Launcher.Running {
  /** The pipe on standard input breaks when this JVM ends, even by SIGKILL. */
  private static final String TETHER =
      "exec 3<&0; (trap '' INT TERM HUP; read -r _ <&3; kill -KILL $$) >/dev/null 2>&1 &"
          + " exec \"$@\" </dev/null 3<&-";

  private final Process process;

  ChildProcess(List<String> command, Path log) throws IOException {
    List<String> tethered = new ArrayList<>(Arrays.asList("sh", "-c", TETHER, "tether"));
    tethered.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(tethered)
            .directory(log.getParent().toFile())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()));
    // It feeds java.library.path, and could supply a library that is meant to be missing.
    builder.environment().remove("LD_LIBRARY_PATH");
    process = builder.start();
  }

  @Override
  public boolean isAlive() {
    return process.isAlive();
  }

  int awaitExit() throws IOException {
    try {
      Await.until("a process to end", () -> !process.isAlive());
      return process.exitValue();
    } finally {
      kill();
    }
  }

  @Override
  public void kill() throws IOException {
    try {
      process.destroyForcibly().waitFor();
    } catch (InterruptedException e) {
      throw Await.interrupted();
    }
  }
}
