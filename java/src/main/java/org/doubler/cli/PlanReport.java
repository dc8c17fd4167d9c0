package org.doubler.cli;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.doubler.cli.Flow.Node;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.Recovery;
import org.doubler.engine.UnrecoverableException;

/** The output of {@code plan}. */
final class PlanReport {
  private static final int MOST_SUB_BLOCKS_LISTED = 8;

  private final Code code;
  private final Set<Integer> lost;
  private final Method method;
  private final Recovery recovery;
  private final double directBlocks;
  private final List<Flow> flows;

  PlanReport(Code code, Set<Integer> lost, Method method) throws UnrecoverableException {
    this.code = code;
    this.lost = lost;
    this.method = method;
    recovery = Recovery.of(code, lost, lost, method);
    directBlocks = Recovery.of(code, lost, lost, Method.DIRECT).crossRackBlocks();
    flows = Flow.of(recovery);
  }

  String svg() {
    return PlanPicture.draw(title(), totals(), flows, lost);
  }

  String text() {
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add(title() + "\n" + totals());
    flows.forEach(flow -> paragraphs.add(flow.heading() + ":\n" + table(flow)));
    return String.join("\n\n", paragraphs);
  }

  private String title() {
    String how = method == Method.AUTO ? "" : " (" + method + ")";
    return code + ": repair of " + Figures.named("block", lost) + how;
  }

  private String totals() {
    String baseline =
        method == Method.DIRECT ? "" : " (direct repair: " + Figures.rounded(directBlocks) + ")";
    return (Figures.counted(recovery.crossRackBlocks(), "block") + " across racks" + baseline)
        + (", " + Figures.rounded(recovery.inRackBlocks()) + " within racks")
        + (", " + Figures.rounded(recovery.diskBlocks()) + " read from disk");
  }

  private static Table table(Flow flow) {
    Table table = new Table("llllllll").row("Rack", "Node", "Role", "Reads", "Runs", "Sends", "To");
    for (Node node : byRack(flow).collect(toList())) {
      table.row(
          Integer.toString(node.rack),
          Integer.toString(node.block),
          node.role(),
          reads(flow, node),
          Objects.toString(node.primitive(), "-"),
          flow.amount(node.sends),
          node.receiver == flow.target ? "target" : "node " + node.receiver.block,
          node.crossesRacks() ? "across racks" : "");
    }
    String rack = Integer.toString(flow.target.rack);
    table.row(rack, "new", "target", "-", "Decode");
    for (int block : flow.sendsOn()) {
      int home = flow.code.rackOf(block);
      String amount = flow.amount(flow.code.subBlocks());
      String crossing = home == flow.target.rack ? "" : "across racks";
      table.row(rack, "new", "target", "-", "-", amount, "new node " + block, crossing);
    }
    return table;
  }

  /** The target's rack comes last, so that the table reads in the order of the work. */
  private static Stream<Node> byRack(Flow flow) {
    return flow.target
        .upstream()
        .sorted(
            Comparator.comparingInt(n -> n.rack == flow.target.rack ? Integer.MAX_VALUE : n.rack));
  }

  private static String reads(Flow flow, Node node) {
    int count = node.reads.size();
    boolean isListed =
        0 < count && count < flow.code.subBlocks() && count <= MOST_SUB_BLOCKS_LISTED;
    return flow.amount(count)
        + (isListed ? " (" + Figures.named("sub-block", node.reads) + ")" : "");
  }

  Json json() {
    return new Json()
        .with("code", code)
        .with("lost", lost)
        .with("repair", method)
        .with("sub_blocks", code.subBlocks())
        .with("cross_rack_blocks", recovery.crossRackBlocks())
        .with("in_rack_blocks", recovery.inRackBlocks())
        .with("disk_blocks", recovery.diskBlocks())
        .with("direct_cross_rack_blocks", directBlocks)
        .with("runs", flows.stream().map(PlanReport::json).collect(toList()));
  }

  private static Json json(Flow flow) {
    return new Json()
        .with("target", flow.target.block)
        .with("target_rack", flow.target.rack)
        .with("rebuilds", flow.rebuilds)
        .with("share", 1.0 / flow.runs)
        .with("nodes", byRack(flow).map(node -> json(flow, node)).collect(toList()));
  }

  private static Json json(Flow flow, Node node) {
    return new Json()
        .with("node", node.block)
        .with("rack", node.rack)
        .with("role", node.role())
        .with("runs", node.primitive())
        .with("reads_sub_blocks", node.reads)
        .with("reads_blocks", flow.blocks(node.reads.size()))
        .with("sends_blocks", flow.blocks(node.sends))
        .with("to", node.receiver.block)
        .with("crosses_racks", node.crossesRacks());
  }
}
