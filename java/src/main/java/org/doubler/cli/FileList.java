package org.doubler.cli;

import java.io.IOException;
import org.doubler.shell.Finding;

/** Prints files as they come, one to a line, as text or as the start of a JSON object. */
final class FileList {
  private static final int LABEL_WIDTH = "badly placed".length();

  private final Terminal terminal;
  private final boolean isJson;

  /** A line of JSON waits for the next, which decides whether it ends with a comma. */
  private String heldLine;

  private boolean isEmpty = true;

  FileList(Arguments arguments, Terminal terminal) {
    this.terminal = terminal;
    isJson = arguments.has(Option.JSON);
  }

  static Json json(Finding file) {
    return new Json()
        .with("path", file.path())
        .with("state", States.key(file.state()))
        .with("reason", file.reason())
        .with("code", file.code().isEmpty() ? null : file.code())
        .with("bytes", file.length())
        .with("encoded_bytes", file.encodedBytes())
        .with("stored_bytes", file.storedBytes())
        .with("replicated_bytes", file.replicatedBytes());
  }

  boolean isJson() {
    return isJson;
  }

  void add(Json file) throws IOException {
    print(isEmpty ? "{\n  \"files\": [" : heldLine + ",");
    heldLine = "    " + file.onOneLine();
  }

  /** No path in HDFS has a colon, so the first one with a space after it ends the path. */
  void add(String label, String paths, String reason) throws IOException {
    StringBuilder line = new StringBuilder(label);
    while (line.length() < LABEL_WIDTH) {
      line.append(' ');
    }
    line.append("  ").append(paths).append(reason.isEmpty() ? "" : ": " + reason);
    print(Terminal.printable(line));
  }

  /** {@code rest} has the object's other members. */
  void endWith(Json rest) {
    String list = isEmpty ? "{\n  \"files\": []," : heldLine + "\n  ],";
    terminal.print(list + rest.toString().substring(1));
  }

  void endWith(String summary) {
    terminal.print(isEmpty ? summary : "\n" + summary);
  }

  /** Stops a long listing once its reader has gone, as {@code head} does. */
  private void print(String line) throws IOException {
    isEmpty = false;
    terminal.print(line);
    terminal.requireWritten();
  }
}
