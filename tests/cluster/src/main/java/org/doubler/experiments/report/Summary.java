package org.doubler.experiments.report;

import java.util.Properties;
import java.util.TreeSet;

/** The text of summary.md. A table with no rows is left out, and its section with it. */
final class Summary {
  private final StringBuilder text = new StringBuilder("# Results of the experiments\n");

  private Summary() {}

  static String of(Rows all, Properties about) {
    Summary summary = new Summary();
    summary.section("Set-up", "", setUp(about));
    summary.section(
        "Targets",
        "At "
            + Numbers.rate(Targets.RATE)
            + ", but for the rows with no limit on the link and the healthy ones.\n\n"
            + "- A figure is the median of the repeats, then the least and the greatest. A ratio is"
            + " that of two medians, then of the worst and the best pairing of repeats. The median"
            + " code's range is over the codes.\n"
            + "- The limit is the link's rate divided by the code's cross-rack blocks in theory.\n"
            + "- A recovery is timed from its first byte at the gateway. \"With the wait\" starts"
            + " when the NameNode knows of the loss.\n"
            + "- No slower allows a tenth for the noise between two clusters, and flat memory a quarter.",
        Targets.of(all));
    summary.section(
        "Recovery at each rate",
        "DRC over RS is DRC(9,5,3) over direct RS(9,5,3). Striped is DoubleR over stock Hadoop. Of"
            + " two values, the second is the baseline's. The link held a run back if it was at"
            + " least 85% full. Otherwise the processors did, if they were over 85% busy.",
        RateTables.recoveries(all));
    summary.section("Degraded reads at each rate", "", RateTables.reads(all));
    summary.section(
        "Recovery of all codes",
        "The median code, then the least and the greatest, and how many were held back by what.",
        RateTables.codes(all));
    summary.section(
        "Steps of one repair",
        "The greatest time on any node, at " + Numbers.rate(Paper.STEPS_RATE) + ".",
        DetailTables.steps(all));
    summary.section("Healthy reads and writes", "", DetailTables.healthy(all));
    summary.section(
        "A bystander's read",
        "A client reads a healthy replica from another rack.",
        DetailTables.bystander(all));
    summary.section(
        "Ten times the data",
        "Memory is the most heap and direct memory that any DataNode retains after the recovery.",
        DetailTables.scale(all));
    summary.section(
        "Limits on concurrent repairs",
        "DoubleR's striped recovery with Hadoop's default limits, and with those shipped in"
            + " `hadoop-conf/recovery-site.xml`.",
        DetailTables.limits(all));
    return summary.text.toString();
  }

  private static Table setUp(Properties about) {
    Table table = new Table("Key", "Value");
    for (String key : new TreeSet<>(about.stringPropertyNames())) {
      table.add(key, about.getProperty(key));
    }
    return table;
  }

  private void section(String heading, String explanation, Table table) {
    if (!table.isEmpty()) {
      text.append("\n## ").append(heading).append("\n\n");
      text.append(explanation.isEmpty() ? "" : explanation + "\n\n").append(table.markdown());
    }
  }
}
