package org.doubler.folders;

/** Hears how a long task is going. */
public interface Progress {
  /** A total that is not known, as for a pipe. */
  long UNKNOWN = -1;

  void begin(String task, long totalBytes);

  void advance(long bytes);
}
