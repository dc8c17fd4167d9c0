package org.doubler.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.doubler.cli.Flow.Node;
import org.doubler.cli.Svg.Anchor;

/**
 * One run, drawn with the remote racks on the left and the target's on the right. Each rack is a
 * tree that grows away from the target. Every branch has rows of its own, so no arrows cross.
 */
final class FlowPanel {
  static final String ACROSS = "#c2410c";
  static final String WITHIN = "#2563a8";

  private static final int NODE_WIDTH = 132;
  private static final int NODE_HEIGHT = 54;
  private static final int ROW = NODE_HEIGHT + 10;
  private static final int LABEL_WIDTH = 84;
  private static final int COLUMN = NODE_WIDTH + LABEL_WIDTH + 44;
  private static final int PADDING = 12;
  private static final int RACK_HEADING = 28;
  private static final int RACK_GAP = 12;
  private static final int LEAST_RACK_WIDTH = 2 * PADDING + NODE_WIDTH;
  private static final int LEFT = -1;
  private static final int RIGHT = 1;

  private final Svg svg;
  private final Flow flow;
  private final Set<Integer> lost;
  private final Set<Integer> working;
  private final Map<Integer, List<Node>> remote;
  private final List<Node> local;

  FlowPanel(Svg svg, Flow flow, Set<Integer> lost) {
    this.svg = svg;
    this.flow = flow;
    this.lost = lost;
    working = flow.target.upstream().map(node -> node.block).collect(toSet());
    remote = flow.target.senders.stream().collect(groupingBy(n -> n.rack, TreeMap::new, toList()));
    local = remote.getOrDefault(flow.target.rack, Collections.emptyList());
    remote.remove(flow.target.rack);
  }

  int width() {
    return remoteWidth() + gapWidth() + LEAST_RACK_WIDTH + depth(local) * COLUMN;
  }

  int height() {
    return Math.max(remoteHeight(), rackHeight(flow.target.rack, local));
  }

  void draw(int left, int top) {
    int homeLeft = left + remoteWidth() + gapWidth();
    int homeTop = top + (height() - rackHeight(flow.target.rack, local)) / 2;
    drawRack(flow.target.rack, local, homeLeft, homeTop, left + width() - homeLeft);
    int targetX = homeLeft + PADDING + NODE_WIDTH / 2;
    int targetY = middleOf(local, homeTop + RACK_HEADING);
    drawSenders(local, targetX + COLUMN, homeTop + RACK_HEADING, RIGHT, targetX, targetY);

    int levelWithTarget = targetY - (remoteHeight() + RACK_HEADING - PADDING / 2) / 2;
    int y = Math.max(top, Math.min(levelWithTarget, top + height() - remoteHeight()));
    int relayerX = left + remoteWidth() - PADDING - NODE_WIDTH / 2;
    for (Map.Entry<Integer, List<Node>> rack : remote.entrySet()) {
      drawRack(rack.getKey(), rack.getValue(), left, y, remoteWidth());
      drawSenders(rack.getValue(), relayerX, y + RACK_HEADING, LEFT, targetX, targetY);
      y += rackHeight(rack.getKey(), rack.getValue()) + RACK_GAP;
    }
    String rebuilt =
        flow.sendsOn().isEmpty()
            ? "block " + flow.target.block
            : Figures.counted(flow.rebuilds.size(), "block");
    drawNode(targetX, targetY, "#dcfce7", "Target", "Decode", "rebuilds " + rebuilt);
  }

  /** Draws {@code nodes} in the column at {@code x}, and what feeds them further to one side. */
  private void drawSenders(List<Node> nodes, int x, int top, int side, int toX, int toY) {
    for (Node node : nodes) {
      int y = middleOf(node.senders, top);
      drawSenders(node.senders, x + side * COLUMN, top, side, x, y);
      drawTransfer(
          node, x - side * NODE_WIDTH / 2, y, -side, new int[] {toX + side * NODE_WIDTH / 2, toY});
      String name = "Node " + node.block + (node.isRelayer() ? ", relayer" : "");
      String reads = "reads " + flow.amount(node.reads.size());
      drawNode(x, y, node.isRelayer() ? "#ffedd5" : "white", name, node.primitive(), reads);
      top += rows(node.senders) * ROW;
    }
  }

  private void drawTransfer(Node node, int x, int y, int direction, int[] end) {
    boolean crosses = node.crossesRacks();
    String colour = crosses ? ACROSS : WITHIN;
    int labelStart = x + (crosses ? PADDING : 0);
    double thickness = 1 + 2.5 * Math.min(1.6, flow.blocks(node.sends));
    svg.arrow(new int[] {x, y}, labelStart + direction * LABEL_WIDTH, end, colour, thickness);
    svg.label(
        labelStart + direction * LABEL_WIDTH / 2,
        y - 7,
        Anchor.MIDDLE,
        colour,
        flow.amount(node.sends));
  }

  private void drawNode(int x, int y, String fill, String name, String primitive, String detail) {
    svg.box(x - NODE_WIDTH / 2, y - NODE_HEIGHT / 2, NODE_WIDTH, NODE_HEIGHT, fill, "#7b8794");
    int spread = primitive == null ? 8 : 15;
    svg.heading(x, y + 4 - spread, Anchor.MIDDLE, 12, name);
    if (primitive != null) {
      svg.label(x, y + 4, Anchor.MIDDLE, Svg.INK, primitive);
    }
    svg.label(x, y + 4 + spread, Anchor.MIDDLE, Svg.FAINT_INK, detail);
  }

  private void drawRack(int rack, List<Node> nodes, int left, int top, int width) {
    svg.box(left, top, width, rackHeight(rack, nodes), "#f1f4f8", "#cbd2d9");
    svg.heading(left + PADDING, top + 20, Anchor.START, 13, "Rack " + rack);
    int y = top + RACK_HEADING + rows(nodes) * ROW + 10;
    for (String note : notes(rack)) {
      svg.label(left + PADDING, y, Anchor.START, Svg.FAINT_INK, note);
      y += 16;
    }
  }

  /** What a rack holds besides the nodes that are drawn. */
  private List<String> notes(int rack) {
    List<Integer> missing = new ArrayList<>();
    List<Integer> idle = new ArrayList<>();
    IntStream.range(0, flow.code.n())
        .filter(block -> flow.code.rackOf(block) == rack && !working.contains(block))
        .forEach(block -> (lost.contains(block) ? missing : idle).add(block));
    List<String> notes = new ArrayList<>();
    addNote(notes, "lost", missing);
    addNote(notes, "idle", idle);
    if (rack == flow.target.rack) {
      flow.sendsOn().forEach(b -> notes.add("block " + b + " \u2192 rack " + flow.code.rackOf(b)));
    }
    return notes;
  }

  /** Two blocks to a line fit the narrowest rack. */
  private static void addNote(List<String> notes, String state, List<Integer> blocks) {
    if (blocks.size() > 2) {
      notes.add(state + ": " + blocks.size() + " blocks");
    } else if (!blocks.isEmpty()) {
      notes.add(state + ": " + Figures.named("block", blocks));
    }
  }

  private int remoteWidth() {
    int columns = remote.values().stream().mapToInt(FlowPanel::depth).max().orElse(0);
    return columns == 0 ? 0 : LEAST_RACK_WIDTH + (columns - 1) * COLUMN;
  }

  private int remoteHeight() {
    return remote.entrySet().stream()
            .mapToInt(r -> rackHeight(r.getKey(), r.getValue()) + RACK_GAP)
            .sum()
        - RACK_GAP;
  }

  /** Wider for a tall picture, so that its arrows do not run together. */
  private int gapWidth() {
    return remote.isEmpty() ? 0 : LABEL_WIDTH + Math.min(400, 60 + remoteHeight() / 8);
  }

  private int rackHeight(int rack, List<Node> nodes) {
    return RACK_HEADING + rows(nodes) * ROW + 16 * notes(rack).size() + PADDING / 2;
  }

  private static int middleOf(List<Node> nodes, int top) {
    return top + rows(nodes) * ROW / 2;
  }

  private static int rows(List<Node> nodes) {
    return Math.max(1, nodes.stream().mapToInt(node -> rows(node.senders)).sum());
  }

  private static int depth(List<Node> nodes) {
    return nodes.stream().mapToInt(node -> 1 + depth(node.senders)).max().orElse(0);
  }
}
