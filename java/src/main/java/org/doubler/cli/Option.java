package org.doubler.cli;

/** One option of a command. Those that several commands share in meaning are here. */
final class Option {
  static final Option HELP = flag("help", "Show this help.");
  static final Option VERSION = flag("version", "Show the release.");
  static final Option JSON = flag("json", "Print JSON.");
  static final Option REPAIR =
      valued("repair", "HOW", "auto", "auto (the code's own plan), sums or direct.");

  final String name;
  final String placeholder;
  final String defaultText;
  final String help;
  final boolean isList;

  private Option(String name, String placeholder, String defaultText, String help, boolean isList) {
    this.name = "--" + name;
    this.placeholder = placeholder;
    this.defaultText = defaultText;
    this.help = help;
    this.isList = isList;
  }

  static Option flag(String name, String help) {
    return new Option(name, null, null, help, false);
  }

  /** Without a default, a command asks {@link Arguments#has} first. */
  static Option valued(String name, String placeholder, String defaultText, String help) {
    return new Option(name, placeholder, defaultText, help, false);
  }

  /** A list of numbers, which may be repeated, and which the shell may split at its spaces. */
  static Option list(String name, String placeholder, String defaultText, String help) {
    return new Option(name, placeholder, defaultText, help, true);
  }

  boolean takesValue() {
    return placeholder != null;
  }

  /** Hadoop's own commands take one dash, so their users may type one. */
  boolean isSpelledAs(String word) {
    return name.equals(word) || name.equals("-" + word) || (this == HELP && word.equals("-h"));
  }
}
