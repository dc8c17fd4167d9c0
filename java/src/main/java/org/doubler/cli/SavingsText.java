package org.doubler.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.doubler.engine.Rates;
import org.doubler.report.Appraisal;
import org.doubler.report.Cost;
import org.doubler.report.PolicyFigures;
import org.doubler.report.Repairer;

/** The text of {@code report}. */
final class SavingsText {
  private static final int COSTLIEST_NODES = 10;

  private final Appraisal appraisal;
  private final Rates rates;
  private final boolean listsAll;

  SavingsText(Appraisal appraisal, Rates rates, boolean listsAll) {
    this.appraisal = appraisal;
    this.rates = rates;
    this.listsAll = listsAll;
  }

  @Override
  public String toString() {
    Stream<String> parts =
        appraisal.total(PolicyFigures::groups) == 0
            ? Stream.of("There are no whole groups of striped files to report on.", leftOut())
            : Stream.of(policies(), nodes(), racks(), regrouping(), assumptions(), leftOut());
    return parts.filter(part -> !part.isEmpty()).collect(joining("\n\n"));
  }

  private String policies() {
    Table table =
        new Table("lrrrrrr")
            .row("policy", "files", "groups", "data", "today", "layered", "regrouped");
    appraisal
        .policies()
        .forEach(
            (name, policy) ->
                table.row(
                    Terminal.printable(name),
                    Long.toString(policy.files()),
                    Long.toString(policy.groups()),
                    Figures.bytes(policy.dataBytes()),
                    perLostByte(policy, Repairer.HADOOP),
                    perLostByte(policy, Repairer.LAYERED),
                    perLostByte(policy, Repairer.REGROUPED)));
    return "Bytes across racks for each byte that is lost with a node\n" + table;
  }

  private static String perLostByte(PolicyFigures policy, Repairer repairer) {
    Cost.Bytes bytes = policy.nodeLosses().with(repairer);
    long rebuilt = bytes.lost() - bytes.stranded();
    return rebuilt == 0 ? "-" : Figures.rounded((double) bytes.crossRack() / rebuilt);
  }

  private String nodes() {
    List<Appraisal.NodeFigures> nodes = appraisal.nodes();
    int listed = listsAll ? nodes.size() : Math.min(COSTLIEST_NODES, nodes.size());
    Map<String, Cost> rows = new LinkedHashMap<>();
    for (Appraisal.NodeFigures node : nodes.subList(0, listed)) {
      String name = node.address.startsWith(node.host + ":") ? "" : node.host + " ";
      rows.put(node.rack + " " + name + node.address, node.cost);
    }
    String rest =
        listed == nodes.size() ? "" : "\n  and " + (nodes.size() - listed) + " more: see --all";
    return losses("node", rows) + rest + troubles("node", appraisal.nodeLosses());
  }

  private String racks() {
    return losses("rack", appraisal.racks())
        + troubles("rack", Cost.sum(appraisal.racks().values()));
  }

  private static String losses(String unit, Map<String, Cost> rows) {
    Table table = new Table("lrrrr").row(unit, "holds", "today", "layered", "regrouped");
    rows.forEach(
        (name, cost) ->
            table.row(
                Terminal.printable(name),
                Figures.bytes(cost.with(Repairer.HADOOP).lost()),
                crossing(cost.with(Repairer.HADOOP)),
                crossing(cost.with(Repairer.LAYERED)),
                crossing(cost.with(Repairer.REGROUPED))));
    return "Bytes across racks to recover from the loss of a " + unit + "\n" + table;
  }

  private static String crossing(Cost.Bytes bytes) {
    String marks = (bytes.unrecoverable() > 0 ? "!" : "") + (bytes.stranded() > 0 ? "*" : "");
    return marks + Figures.bytes(bytes.crossRack());
  }

  private static String troubles(String unit, Cost all) {
    List<Cost.Bytes> each = Arrays.stream(Repairer.values()).map(all::with).collect(toList());
    return (each.stream().anyMatch(bytes -> bytes.unrecoverable() > 0)
            ? "\n  ! Data would be lost: a group has more blocks in that "
                + unit
                + " than it has parity."
            : "")
        + (each.stream().anyMatch(bytes -> bytes.stranded() > 0)
            ? "\n  * Some blocks would have no spare node to be rebuilt on, and are not counted."
            : "");
  }

  private String regrouping() {
    Table table =
        new Table("lrrrl").row("policy", "groups", "blocks", "bytes", "racks that may be lost");
    appraisal
        .policies()
        .forEach(
            (name, policy) ->
                table.row(
                    Terminal.printable(name),
                    Long.toString(policy.groupsToMove()),
                    Long.toString(policy.blocksToMove()),
                    Figures.bytes(policy.bytesToMove()),
                    policy.groups() == 0
                        ? "-"
                        : racksToSpare(policy, false)
                            + " now, "
                            + racksToSpare(policy, true)
                            + " after"));
    long crowded = appraisal.total(PolicyFigures::groupsWithoutRoom);
    return ("What regroup would move\n" + table)
        + (crowded == 0
            ? ""
            : "\n  Too few racks have nodes with room to regroup "
                + Figures.counted(crowded, "group")
                + ".")
        + ("\n\nA year's repairs send " + yearly(Repairer.HADOOP) + " across racks today, ")
        + (yearly(Repairer.LAYERED)
            + " layered, and "
            + yearly(Repairer.REGROUPED)
            + " regrouped.\n")
        + verdict();
  }

  /** For the group that can lose fewest. */
  private static int racksToSpare(PolicyFigures policy, boolean after) {
    return Collections.min(policy.groupsByRacksToSpare(after).keySet());
  }

  private String yearly(Repairer repairer) {
    return Figures.bytes(appraisal.yearlyBytes(repairer, rates));
  }

  private String verdict() {
    long bytes = appraisal.total(PolicyFigures::bytesToMove);
    if (bytes == 0) {
      return "Regrouping would move nothing.";
    }
    OptionalDouble years = appraisal.yearsToEarnBack(rates);
    return ("Regrouping moves " + Figures.bytes(bytes))
        + (years.isPresent()
            ? ", and earns that back in " + Figures.counted(years.getAsDouble(), "year") + "."
            : ", and never earns that back: layered repair does as well without it.");
  }

  private String assumptions() {
    return String.join(
        "\n",
        "Assumed",
        "  Today: Hadoop rebuilds in the emptiest rack with a spare node, from the first blocks that it lists.",
        "  Layered: every node has DoubleR, with grouping off. Regrouped: with grouping on, after regroup.",
        ("  A node lasts " + Figures.counted(rates.mttfYears(), "year") + " (--mttf-years), and ")
            + ("outages take "
                + Figures.exact(rates.outageRate())
                + " of the nodes a year (--outage-rate)."));
  }

  private String leftOut() {
    String lines =
        omission(appraisal.unstripedFiles(), "file", "replicated, or in the RAID layout")
            + omission(appraisal.openFiles(), "file", "open for writing")
            + omission(
                appraisal.unsettledGroups(),
                "group",
                "degraded, moving, or on a silent or leaving node");
    return lines.isEmpty() ? "" : "Left out" + lines;
  }

  private static String omission(Appraisal.Omission omission, String noun, String why) {
    return omission.count() == 0
        ? ""
        : "\n  "
            + Figures.counted(omission.count(), noun)
            + ", "
            + Figures.bytes(omission.bytes())
            + ": "
            + why;
  }
}
