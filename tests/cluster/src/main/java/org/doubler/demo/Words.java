package org.doubler.demo;

import java.util.Locale;

/** Quantities, as the demo prints them. */
final class Words {
  private static final String[] UNITS = {"KiB", "MiB", "GiB", "TiB", "PiB"};

  private Words() {}

  static String size(long bytes) {
    if (bytes < 1024) {
      return count(bytes, "byte");
    }
    int unit = 0;
    double amount = (double) bytes / 1024;
    while (amount >= 1024 && unit < UNITS.length - 1) {
      amount /= 1024;
      unit++;
    }
    return String.format(Locale.ROOT, "%.1f %s", amount, UNITS[unit]);
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** A file's name may hold line breaks or terminal escapes. */
  static String printable(Object name) {
    return name.toString().replaceAll("\\p{Cc}", "?");
  }
}
