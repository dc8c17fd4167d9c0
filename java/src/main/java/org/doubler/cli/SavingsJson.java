package org.doubler.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.doubler.engine.Rates;
import org.doubler.report.Appraisal;
import org.doubler.report.Cost;
import org.doubler.report.PolicyFigures;
import org.doubler.report.Repairer;

/** The JSON of {@code report}. */
final class SavingsJson {
  private SavingsJson() {}

  static Json of(Appraisal appraisal, Rates rates) {
    List<Json> policies = new ArrayList<>();
    appraisal.policies().forEach((name, figures) -> policies.add(policy(name, figures)));
    List<Json> racks = new ArrayList<>();
    appraisal.racks().forEach((name, cost) -> racks.add(add(new Json().with("rack", name), cost)));
    List<Json> nodes = new ArrayList<>();
    for (Appraisal.NodeFigures node : appraisal.nodes()) {
      Json names = new Json().with("host", node.host).with("address", node.address);
      nodes.add(add(names.with("rack", node.rack), node.cost));
    }
    Json yearly = new Json().onOneLine();
    for (Repairer repairer : Repairer.values()) {
      yearly.with(key(repairer), appraisal.yearlyBytes(repairer, rates));
    }
    OptionalDouble years = appraisal.yearsToEarnBack(rates);
    return new Json()
        .with("policies", policies)
        .with("racks", racks)
        .with("nodes", nodes)
        .with("yearly_cross_rack_bytes", yearly)
        .with("blocks_to_move", appraisal.total(PolicyFigures::blocksToMove))
        .with("bytes_to_move", appraisal.total(PolicyFigures::bytesToMove))
        .with("years_to_earn_back", years.isPresent() ? years.getAsDouble() : null)
        .with("mttf_years", rates.mttfYears())
        .with("outage_rate", rates.outageRate())
        .with(
            "left_out",
            new Json()
                .with("replicated_or_raid_files", omission(appraisal.unstripedFiles()))
                .with("open_files", omission(appraisal.openFiles()))
                .with("unsettled_groups", omission(appraisal.unsettledGroups())));
  }

  private static Json policy(String name, PolicyFigures figures) {
    return new Json()
        .with("policy", name)
        .with("files", figures.files())
        .with("groups", figures.groups())
        .with("short_groups", figures.shortGroups())
        .with("bytes", figures.dataBytes())
        .with("node_losses", add(new Json(), figures.nodeLosses()))
        .with("groups_to_move", figures.groupsToMove())
        .with("groups_without_room", figures.groupsWithoutRoom())
        .with("blocks_to_move", figures.blocksToMove())
        .with("bytes_to_move", figures.bytesToMove())
        .with("groups_by_racks_to_spare", histogram(figures.groupsByRacksToSpare(false)))
        .with("groups_by_racks_to_spare_regrouped", histogram(figures.groupsByRacksToSpare(true)));
  }

  private static Json add(Json json, Cost cost) {
    for (Repairer repairer : Repairer.values()) {
      Cost.Bytes bytes = cost.with(repairer);
      json.with(
          key(repairer),
          new Json()
              .with("lost_bytes", bytes.lost())
              .with("cross_rack_bytes", bytes.crossRack())
              .with("stranded_bytes", bytes.stranded())
              .with("unrecoverable_bytes", bytes.unrecoverable())
              .onOneLine());
    }
    return json;
  }

  private static Json histogram(Map<Integer, Long> groupsByRacks) {
    Json json = new Json().onOneLine();
    groupsByRacks.forEach((racks, groups) -> json.with(racks.toString(), groups));
    return json;
  }

  private static Json omission(Appraisal.Omission omission) {
    return new Json().with("count", omission.count()).with("bytes", omission.bytes()).onOneLine();
  }

  private static String key(Repairer repairer) {
    return repairer.name().toLowerCase(Locale.ROOT);
  }
}
