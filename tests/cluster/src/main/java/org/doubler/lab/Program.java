package org.doubler.lab;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A client's process, which runs while the test goes on. The lab ends it. */
public final class Program implements Closeable {
  private final Path home;
  private final Path log;
  private final ChildProcess process;

  Program(List<String> command, Path home) throws IOException {
    this.home = home;
    log = home.resolve(home.getFileName() + ".log");
    process = new ChildProcess(command, log);
  }

  /** Its working folder. */
  public Path home() {
    return home;
  }

  public Log log() throws IOException {
    return new Log(log);
  }

  /** Fails if the program ends without having printed it. */
  public void awaitLine(String line) throws IOException {
    Await.until(
        "a program to print \"" + line + "\"",
        () -> !process.isAlive() || log().lines().contains(line));
    if (!log().lines().contains(line)) {
      throw new IOException("The program ended before \"" + line + "\"\n" + log());
    }
  }

  public int awaitExit() throws IOException {
    return process.awaitExit();
  }

  public Log awaitSuccess() throws IOException {
    int status = awaitExit();
    if (status != 0) {
      throw new IOException("The program ended with status " + status + "\n" + log());
    }
    return log();
  }

  @Override
  public void close() throws IOException {
    process.kill();
  }
}
