package org.doubler.cli;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.doubler.engine.Method;

/** Parsers for values as people type them, alike in every locale. */
final class Values {
  private static final String DECIMAL =
      "([-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:e[-+]?[0-9]{1,3})?)";
  private static final Pattern NUMBER = Pattern.compile(DECIMAL + " *(?:(%)|/ *" + DECIMAL + ")?");
  private static final Pattern SIZE = Pattern.compile(DECIMAL + " *(?:([kmgtp])i?)?b?");
  private static final Pattern TIME = Pattern.compile(DECIMAL + " *(ms|s|m|h|d)?");
  private static final Pattern COUNT = Pattern.compile("([0-9]{1,9})");
  private static final Pattern RANGE = Pattern.compile("([0-9]{1,9})(?:-([0-9]{1,9}))?");

  private Values() {}

  /** Such as {@code 0.005}, {@code 5e-3}, {@code 0.5%} or {@code 8/3}. */
  static double number(String text) {
    Matcher parts = match(NUMBER, text, "must be a number, such as 2, 0.5, 0.5% or 8/3");
    String divisor = parts.group(2) != null ? "100" : parts.group(3) != null ? parts.group(3) : "1";
    double value = Double.parseDouble(parts.group(1)) / Double.parseDouble(divisor);
    require(Double.isFinite(value), "must be a finite number");
    return value;
  }

  static int count(String text) {
    return Integer.parseInt(match(COUNT, text, "must be a whole number, such as 3").group(1));
  }

  /** As in Hadoop, every suffix is a power of 1024. */
  static long size(String text) {
    Matcher parts = match(SIZE, text, "must be a size, such as 256K, 1.5T or 262144");
    int power = parts.group(2) == null ? 0 : 1 + "kmgtp".indexOf(parts.group(2));
    BigDecimal bytes = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(1024).pow(power));
    require(bytes.doubleValue() >= 1 && bytes.doubleValue() < 0x1p62, "must be from 1 to 4095P");
    return bytes.longValue();
  }

  /** With Hadoop's suffixes. A bare number is seconds. */
  static Duration time(String text) {
    Matcher parts = match(TIME, text, "must be a time, such as 90s, 30m, 2h or 7d");
    long[] unitMillis = {1, 1_000, 60_000, 3_600_000, 86_400_000};
    String suffix = parts.group(2) == null ? "s" : parts.group(2);
    int unit = Arrays.asList("ms", "s", "m", "h", "d").indexOf(suffix);
    double millis = Double.parseDouble(parts.group(1)) * unitMillis[unit];
    require(
        millis >= 0 && millis <= Duration.ofDays(36_500).toMillis(), "must be from 0 to 36500d");
    return Duration.ofMillis(Math.round(millis));
  }

  /** Indexes below {@code n}, and ranges of them, such as {@code 0-2, 7}. */
  static SortedSet<Integer> blocks(String text, int n) {
    String expected = "must list blocks from 0 to " + (n - 1) + ", such as 0 or 0,1";
    SortedSet<Integer> blocks = new TreeSet<>();
    for (String item : text.split("[,\\s]+", -1)) {
      if (!item.isEmpty()) {
        Matcher range = match(RANGE, item, expected);
        int first = Integer.parseInt(range.group(1));
        int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
        require(first <= last && last < n, expected);
        for (int block = first; block <= last; block++) {
          blocks.add(block);
        }
      }
    }
    require(!blocks.isEmpty(), expected);
    return blocks;
  }

  static Method method(String text) {
    for (Method method : Method.values()) {
      if (method.toString().equalsIgnoreCase(text.trim())) {
        return method;
      }
    }
    throw new IllegalArgumentException("must be auto, sums or direct");
  }

  private static Matcher match(Pattern pattern, String text, String otherwise) {
    Matcher matcher = pattern.matcher(text.trim().toLowerCase(Locale.ROOT));
    require(matcher.matches(), otherwise);
    return matcher;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
