package org.doubler.cli;

/** The exit codes. Scripts depend on these numbers. */
enum Exit {
  SUCCESS(0, "Done."),
  FAILED(1, "A file could not be read or written, or is in the way, or the library is missing."),
  MISTAKE(2, "The command line is wrong, or asks for something impossible."),
  DATA_LOST(3, "Too many blocks are lost.");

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
