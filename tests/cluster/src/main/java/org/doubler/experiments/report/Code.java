package org.doubler.experiments.report;

import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a contender of the RAID layout stands in a figure, and its colour. */
final class Code {
  private static final Pattern NAME =
      Pattern.compile("(RS|MSR|DRC)\\((\\d{1,3}),(\\d{1,3}),(\\d{1,3})\\)( sums)?");

  final String name;
  final Series family;
  private final int n;
  private final int k;
  private final int racks;

  private Code(String name) {
    Matcher parts = NAME.matcher(name);
    boolean known = parts.matches();
    this.name = name;
    family = known ? family(parts.group(1), parts.group(5) != null) : Series.OTHER;
    n = known ? Integer.parseInt(parts.group(2)) : Integer.MAX_VALUE;
    k = known ? Integer.parseInt(parts.group(3)) : 0;
    racks = known ? Integer.parseInt(parts.group(4)) : 0;
  }

  /** By n - k as in the paper, and then so that codes of one size stand together. */
  static List<Code> in(Rows rows) {
    return rows.contenders().stream()
        .map(Code::new)
        .sorted(
            Comparator.<Code>comparingInt(code -> code.n - code.k)
                .thenComparingInt(code -> code.n)
                .thenComparingInt(code -> -code.racks)
                .thenComparing(code -> code.family))
        .collect(toList());
  }

  String group() {
    return family == Series.OTHER ? "Others" : "n − k = " + (n - k);
  }

  private static Series family(String letters, boolean sums) {
    if (letters.equals("RS")) {
      return sums ? Series.RS_SUMS : Series.RS_DIRECT;
    }
    return letters.equals("MSR") ? Series.MSR : Series.DRC;
  }
}
