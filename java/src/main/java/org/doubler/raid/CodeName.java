package org.doubler.raid;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A code's name and the three numbers in it. The NameNode needs no more than these, and never loads
 * the engine, which alone knows whether such a code exists.
 */
public final class CodeName {
  private static final String SPACE = "\\p{IsWhite_Space}*+";
  private static final String MARGIN = "[\\p{IsWhite_Space}\\uFEFF]*+";
  private static final String NUMBER = SPACE + "\\+?0*(\\d{1,3})" + SPACE;

  /** The same as the engine's, but for any family. */
  private static final Pattern SYNTAX =
      Pattern.compile(
          MARGIN
              + "([A-Za-z]{1,8})"
              + SPACE
              + "\\("
              + String.join(",", NUMBER, NUMBER, NUMBER)
              + "\\)"
              + MARGIN);

  private static final int MAX_BLOCKS = 255;
  private static final int MAX_REMEMBERED = 1000;

  /** By their exact names. The NameNode parses one each time that it looks at a stripe. */
  private static final Map<String, CodeName> REMEMBERED = new ConcurrentHashMap<>();

  private final String text;
  private final int n;
  private final int k;
  private final int racks;

  private CodeName(String family, int n, int k, int racks) {
    text = family + "(" + n + "," + k + "," + racks + ")";
    this.n = n;
    this.k = k;
    this.racks = racks;
  }

  /**
   * Letter case and white space do not matter.
   *
   * @throws IllegalArgumentException with the reason
   */
  public static CodeName parse(String typed) {
    CodeName code = REMEMBERED.get(typed);
    if (code == null) {
      code = parseAnew(typed);
      if (REMEMBERED.size() < MAX_REMEMBERED) {
        REMEMBERED.put(code.text, code);
      }
    }
    return code;
  }

  private static CodeName parseAnew(String typed) {
    Matcher parts = SYNTAX.matcher(typed);
    if (!parts.matches()) {
      throw new IllegalArgumentException("a code is written as FAMILY(n,k,r), such as DRC(9,6,3)");
    }
    int n = Integer.parseInt(parts.group(2));
    int k = Integer.parseInt(parts.group(3));
    int racks = Integer.parseInt(parts.group(4));
    if (k == 0 || k >= n || n > MAX_BLOCKS) {
      throw new IllegalArgumentException("a code needs 0 < k < n <= " + MAX_BLOCKS);
    }
    if (racks == 0 || n % racks != 0) {
      throw new IllegalArgumentException("a code's racks must divide its " + n + " blocks evenly");
    }
    if (n / racks > n - k) {
      throw new IllegalArgumentException(
          "a rack would hold " + n / racks + " blocks, and only " + (n - k) + " may be lost");
    }
    return new CodeName(parts.group(1).toUpperCase(Locale.ROOT), n, k, racks);
  }

  public int n() {
    return n;
  }

  public int k() {
    return k;
  }

  public int parityBlocks() {
    return n - k;
  }

  public int racks() {
    return racks;
  }

  /** The blocks of a stripe in each rack. */
  public int rackSize() {
    return n / racks;
  }

  /** Which of the stripe's racks, from 0, the block at {@code index} belongs in. */
  public int rackOf(int index) {
    return index / rackSize();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CodeName && text.equals(((CodeName) other).text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
