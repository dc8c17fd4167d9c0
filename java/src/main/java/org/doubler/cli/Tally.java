package org.doubler.cli;

import java.util.Locale;
import org.doubler.shell.Finding;

/** Sums over some files. */
final class Tally {
  long files;
  long bytes;
  long storedBeforeBytes;
  long storedBytes;
  long replicatedBytes;

  void add(Finding file) {
    files++;
    bytes += file.length();
    storedBeforeBytes += file.storedBeforeBytes();
    storedBytes += file.storedBytes();
    replicatedBytes += file.replicatedBytes();
  }

  /** Such as {@code 3 files, 24 MiB}. */
  String size() {
    return Figures.counted(files, "file") + ", " + Figures.bytes(bytes);
  }

  /** Such as {@code 36 MiB (1.50x)}. */
  String onDisk(long diskBytes) {
    return Figures.bytes(diskBytes) + (bytes == 0 ? "" : " (" + factor(diskBytes) + ")");
  }

  String factor(long diskBytes) {
    return bytes == 0 ? "-" : String.format(Locale.ROOT, "%.2fx", (double) diskBytes / bytes);
  }

  Json json() {
    return new Json()
        .onOneLine()
        .with("files", files)
        .with("bytes", bytes)
        .with("stored_bytes", storedBytes)
        .with("replicated_bytes", replicatedBytes);
  }
}
