package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.regex.Pattern;

/** Results go to standard output, and progress and errors to standard error, all as UTF-8. */
final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\x{2028}-\\x{202E}\\x{2066}-\\x{2069}]");

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean canRedraw;
  private boolean showsStatus;

  Terminal(OutputStream out, OutputStream err, boolean canRedraw) {
    this.out = new PrintWriter(new OutputStreamWriter(out, UTF_8));
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8));
    this.canRedraw = canRedraw;
  }

  static Terminal standard() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        errorsGoToScreen() && !"dumb".equals(System.getenv("TERM")));
  }

  /** {@link System#console} tells only of standard input and output. */
  private static boolean errorsGoToScreen() {
    try {
      String device = Files.readSymbolicLink(Paths.get("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return false;
    }
  }

  boolean canRedraw() {
    return canRedraw;
  }

  void print(Object lines) {
    eraseStatus();
    out.append(lines.toString()).append('\n').flush();
  }

  /** On a screen, it lasts until the next output. Elsewhere it is a line of the log. */
  void status(String text) {
    err.append(canRedraw ? ERASE_LINE + text : text + "\n").flush();
    showsStatus = canRedraw;
  }

  void error(String message) {
    eraseStatus();
    err.append("doubler: ").append(printable(message)).append('\n').flush();
  }

  /** A script must not take a cut-off result for a whole one. */
  void requireWritten() throws IOException {
    if (out.checkError()) {
      throw new IOException("cannot write to standard output");
    }
  }

  /**
   * A file's name may hold line breaks, codes that a screen would obey, and marks that turn text
   * round.
   */
  static String printable(Object text) {
    return UNPRINTABLE.matcher(text.toString()).replaceAll("?");
  }

  private void eraseStatus() {
    if (showsStatus) {
      err.append(ERASE_LINE).flush();
      showsStatus = false;
    }
  }
}
