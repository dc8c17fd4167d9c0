package org.doubler.shell;

/** How far a command has come. */
public final class Standing {
  private long listedFiles;
  private long startedFiles;
  private long endedFiles;
  private long startedBytes;
  private long endedBytes;
  private boolean isWaiting;
  private String reason = "";

  Standing() {}

  public long listedFiles() {
    return listedFiles;
  }

  /** The files that needed work. */
  public long startedFiles() {
    return startedFiles;
  }

  public long endedFiles() {
    return endedFiles;
  }

  public long startedBytes() {
    return startedBytes;
  }

  /** Includes the finished part of files that are still being worked on. */
  public long endedBytes() {
    return endedBytes;
  }

  /** False while the command does nothing but list. */
  public boolean isWaiting() {
    return isWaiting;
  }

  /** What the first unfinished file is waiting for, or "". */
  public String reason() {
    return reason;
  }

  void countListed() {
    listedFiles++;
  }

  void countStarted(long bytes) {
    startedFiles++;
    startedBytes += bytes;
  }

  void countEnded(long files, long bytes) {
    endedFiles += files;
    endedBytes += bytes;
  }

  void waitFor(String newReason) {
    isWaiting = true;
    reason = newReason;
  }
}
