package org.doubler.cli;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.doubler.engine.Code;
import org.doubler.engine.Recovery;
import org.doubler.model.Input;
import org.doubler.model.Plan;
import org.doubler.model.Step;

/** One run of a plan as people think of it: a tree of nodes, with the target at its root. */
final class Flow {
  /** A node, named after the block that it holds. Amounts are in sub-blocks. */
  static final class Node {
    final int block;
    final int rack;
    final Node receiver;
    final List<Node> senders = new ArrayList<>();
    final List<Integer> reads = new ArrayList<>();
    int sends;
    boolean computes;

    private Node(int block, int rack, Node receiver) {
      this.block = block;
      this.rack = rack;
      this.receiver = receiver;
    }

    boolean crossesRacks() {
      return receiver.rack != rack;
    }

    /** A relayer takes in what others send. In a chain, all nodes but the first are relayers. */
    boolean isRelayer() {
      return !senders.isEmpty();
    }

    String role() {
      return isRelayer() ? "relayer" : "helper";
    }

    /** The paper's name for its arithmetic, or null if it sends what it reads. */
    String primitive() {
      return !computes ? null : isRelayer() ? "RelayerEncode" : "NodeEncode";
    }

    /** Every node upstream, each after those that send to it. */
    Stream<Node> upstream() {
      return senders.stream()
          .flatMap(sender -> Stream.concat(sender.upstream(), Stream.of(sender)));
    }
  }

  final Code code;
  final Node target;
  final List<Integer> rebuilds;
  final int run;
  final int runs;

  private Flow(Code code, Plan plan, int run) {
    this.code = code;
    this.run = run;
    runs = plan.runs().size();
    rebuilds = Arrays.stream(plan.wanted()).boxed().collect(toList());
    target = new Node(rebuilds.get(0), code.rackOf(rebuilds.get(0)), null);
    feed(target, plan.runs().get(run));
  }

  static List<Flow> of(Recovery recovery) {
    List<Flow> flows = new ArrayList<>();
    for (Plan plan : recovery.plans()) {
      for (int run = 0; run < plan.runs().size(); run++) {
        flows.add(new Flow(recovery.code(), plan, run));
      }
    }
    return flows;
  }

  private void feed(Node node, Step step) {
    for (Input input : step.inputs()) {
      Node source = node;
      if (input.block() != node.block) {
        source = new Node(input.block(), code.rackOf(input.block()), node);
        source.sends = input.width();
        node.senders.add(source);
      }
      Arrays.stream(input.subBlocks()).forEach(source.reads::add);
      if (input.isRelay()) {
        source.computes |= !onlyPicksSubBlocks(input);
        feed(source, input.step());
      }
    }
    node.senders.sort(Comparator.comparingInt(sender -> sender.block));
  }

  private static boolean onlyPicksSubBlocks(Input relay) {
    List<Input> inputs = relay.step().inputs();
    return inputs.size() == 1 && !inputs.get(0).isRelay() && inputs.get(0).width() == relay.width();
  }

  /** In blocks. A run covers only its share of each sub-block. */
  double blocks(int subBlocks) {
    return (double) subBlocks / (code.subBlocks() * runs);
  }

  String amount(int subBlocks) {
    return Figures.blocks(subBlocks, code.subBlocks() * runs);
  }

  /** The blocks that the target decodes for others. */
  List<Integer> sendsOn() {
    return rebuilds.subList(1, rebuilds.size());
  }

  String heading() {
    String part = runs == 1 ? "" : ", part " + (run + 1) + " of " + runs;
    return "Rebuilding " + Figures.named("block", rebuilds) + " in rack " + target.rack + part;
  }
}
