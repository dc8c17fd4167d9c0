package org.doubler.experiments.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The file of measurements. A row counts once its line has ended: whatever follows the last line
 * end was torn by an interruption, and its last number may lack digits.
 */
public final class Runs {
  public static final String FILE_NAME = "runs.csv";

  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private Runs() {}

  /** The rows in their order, or none if there is no such file. An error names the damaged line. */
  public static List<Run> read(Path file) throws IOException {
    return parse(file, wholeLines(file));
  }

  /** Adds a row in place of a torn one, and returns once it is on disk. One writer at a time. */
  public static void append(Path file, Run run) throws IOException {
    byte[] kept = wholeLines(file);
    // Refuses to add to a damaged file, or to some other one.
    parse(file, kept);
    String header = kept.length == 0 ? Csv.join(Run.columns()) + "\n" : "";
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.setLength(kept.length);
      out.seek(kept.length);
      out.write((header + Csv.join(run.fields()) + "\n").getBytes(UTF_8));
      out.getFD().sync();
    }
  }

  private static byte[] wholeLines(Path file) throws IOException {
    byte[] bytes = Files.notExists(file) ? new byte[0] : Files.readAllBytes(file);
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    return Arrays.copyOf(bytes, end);
  }

  private static List<Run> parse(Path file, byte[] wholeLines) throws IOException {
    String text = new String(wholeLines, UTF_8);
    String[] lines = text.substring(text.startsWith(BYTE_ORDER_MARK) ? 1 : 0).split("\r?\n", -1);
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < lines.length - 1; i++) {
      try {
        if (i == 0) {
          checkHeader(lines[i]);
        } else if (!lines[i].isEmpty()) {
          runs.add(Run.ofFields(Csv.split(lines[i])));
        }
      } catch (IllegalArgumentException e) {
        throw new IOException(file + ", line " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    return runs;
  }

  private static void checkHeader(String line) {
    if (!Csv.split(line).equals(Run.columns())) {
      throw new IllegalArgumentException("expected the header " + Csv.join(Run.columns()));
    }
  }
}
