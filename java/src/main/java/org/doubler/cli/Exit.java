package org.doubler.cli;

/** The exit codes. Scripts depend on these numbers. */
enum Exit {
  SUCCESS(0, "Done."),
  FAILED(1, "A file, the cluster or the library could not be used, or a file is in the way."),
  MISTAKE(2, "The command line is wrong, or asks for something impossible."),
  DATA_LOST(3, "Too many blocks are lost."),
  DAMAGED(4, "fsck, verify or scrub found damage, or doctor a problem."),
  TIMED_OUT(5, "The work had not ended by --timeout.");

  private final int number;
  private final String meaning;

  Exit(int number, String meaning) {
    this.number = number;
    this.meaning = meaning;
  }

  int number() {
    return number;
  }

  String meaning() {
    return meaning;
  }
}
