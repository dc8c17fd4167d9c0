package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.doubler.model.Fields;
import org.doubler.model.Input;
import org.doubler.model.Step;

/** A step to run over a window, with the replicas and tokens that it and its upstream use. */
public final class StepRequest implements Fields.Writable {
  private static final int TARGET = -1;

  private final int host;
  private final Step step;
  private final Map<Integer, Replica> replicas = new TreeMap<>();
  private final Window window;
  private final int timeoutMillis;

  private StepRequest(
      int host, Step step, Collection<Replica> replicas, Window window, int timeoutMillis) {
    this.host = host;
    this.step = step;
    this.window = window;
    this.timeoutMillis = timeoutMillis;
    // Only the tokens that this part of the plan needs go to the node that runs it.
    Set<Integer> used = new HashSet<>(Collections.singleton(host));
    step.allInputs().forEach(input -> used.add(input.block()));
    for (Replica replica : replicas) {
      if (used.contains(replica.index())) {
        this.replicas.put(replica.index(), replica);
      }
    }
  }

  /** The target's own step. {@code replicas} has at most one for each block. */
  public static StepRequest atTarget(
      Step step, Collection<Replica> replicas, Window window, int timeoutMillis) {
    return new StepRequest(TARGET, step, replicas, window, timeoutMillis);
  }

  /** What to ask of a relay. It gives up a little sooner, and so can say who was silent. */
  public StepRequest upstream(Input relay) {
    int sooner = timeoutMillis - Math.min(timeoutMillis / 4, 1000);
    return new StepRequest(relay.block(), relay.step(), replicas.values(), window, sooner);
  }

  /** The replica whose holder is asked to run the step. The target's own step has none. */
  public Replica host() {
    return replica(host);
  }

  public Step step() {
    return step;
  }

  public Replica replica(int block) {
    return replicas.get(block);
  }

  public Collection<Replica> replicas() {
    return Collections.unmodifiableCollection(replicas.values());
  }

  public Window window() {
    return window;
  }

  /** How long to wait for a silent input. */
  public int timeoutMillis() {
    return timeoutMillis;
  }

  public static StepRequest readFrom(DataInputStream in) throws IOException {
    StepRequest request =
        new StepRequest(
            in.readUnsignedShort(),
            Step.readFrom(in),
            Fields.readList(in, Stripe.MAX_BLOCKS, "replicas", Replica::readFrom),
            Window.readFrom(in),
            Protocol.readTimeout(in));
    Fields.require(request.host() != null, "the host's replica is not named");
    request.check(request.step, request.host, new HashSet<>(), new HashSet<>());
    return request;
  }

  /** With each block read once and each node relaying once, no request can multiply itself. */
  private void check(Step part, int partHost, Set<Integer> read, Set<Integer> relaying)
      throws IOException {
    Fields.require(relaying.add(partHost), "a node relays twice");
    Fields.require(!part.inputs().isEmpty(), "a step has no inputs");
    for (Input input : part.inputs()) {
      Fields.require(replicas.containsKey(input.block()), "an input's replica is not named");
      if (input.isRelay()) {
        check(input.step(), input.block(), read, relaying);
      } else {
        Fields.require(read.add(input.block()), "a block is read twice");
        Fields.require(
            input.subBlocks()[input.width() - 1] < window.subBlocks()
                && (input.block() == partHost || input.width() == window.subBlocks()),
            "an input names sub-blocks that cannot be read");
      }
    }
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeShort(host);
    step.writeTo(out);
    Fields.writeList(out, replicas.values());
    window.writeTo(out);
    out.writeInt(timeoutMillis);
  }
}
