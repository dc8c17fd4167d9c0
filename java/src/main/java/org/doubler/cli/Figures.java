package org.doubler.cli;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Locale;

/** Numbers as people read them, alike in every locale. */
final class Figures {
  private static final String[] UNITS = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};

  private Figures() {}

  /** With at most two decimals. */
  static String rounded(double value) {
    return plain(BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP));
  }

  /** With every digit but those that rounding errors reach. */
  static String exact(double value) {
    return plain(BigDecimal.valueOf(value).round(new MathContext(13)));
  }

  static String scientific(BigDecimal value) {
    return String.format(Locale.ROOT, "%.2e", value);
  }

  static String bytes(long bytes) {
    int power = bytes == 0 ? 0 : (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
    return rounded(bytes / Math.pow(1024, power)) + " " + UNITS[power];
  }

  /** Such as {@code 1 block} or {@code 1.5 blocks}. */
  static String counted(double count, String noun) {
    return rounded(count) + " " + noun + (rounded(count).equals("1") ? "" : "s");
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Such as {@code 2/3 block}, or {@code 2 blocks}. */
  static String blocks(int parts, int partsInBlock) {
    int divisor = partsInBlock;
    while (parts % divisor != 0 || partsInBlock % divisor != 0) {
      divisor--;
    }
    return divisor == partsInBlock
        ? counted((double) parts / divisor, "block")
        : parts / divisor + "/" + partsInBlock / divisor + " block";
  }

  /** Such as {@code block 3} or {@code blocks 3, 4}. */
  static String named(String noun, Collection<Integer> indexes) {
    String list = indexes.stream().map(String::valueOf).collect(joining(", "));
    return noun + (indexes.size() == 1 ? " " : "s ") + list;
  }

  private static String plain(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
