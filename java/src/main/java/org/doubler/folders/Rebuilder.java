package org.doubler.folders;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.doubler.engine.Code;
import org.doubler.engine.Operation;
import org.doubler.engine.Recovery;
import org.doubler.folders.Strips.Batch;
import org.doubler.model.Input;
import org.doubler.model.Plan;
import org.doubler.model.Step;

/** Plays every node of a recovery in turn, one batch at a time, and counts what each one sends. */
final class Rebuilder {
  private final Code code;
  private final long blockBytes;
  private final List<Plan> plans;
  private final StoredBlocks stored;
  private final Arena results;
  private final Arena messages;
  private final IdentityHashMap<Step, Operation> operations = new IdentityHashMap<>();
  private final Traffic traffic = new Traffic();

  Rebuilder(Encoding encoding, Recovery recovery, StoredBlocks stored) {
    this.stored = stored;
    code = encoding.code();
    blockBytes = encoding.blockBytes();
    plans = recovery.plans();
    int wanted = plans.stream().mapToInt(plan -> plan.wanted().length).sum();
    int widestRun =
        plans.stream()
            .flatMap(plan -> plan.runs().stream())
            .mapToInt(run -> run.allInputs().mapToInt(Input::width).sum())
            .max()
            .orElse(0);
    Batch largest = encoding.strips().fullBatch();
    results = new Arena(largest.bytes(wanted * code.subBlocks()));
    messages = new Arena(largest.bytes(widestRun));
  }

  Traffic traffic() {
    return traffic;
  }

  /** This batch of each wanted block. The buffers are good until the next call. */
  Map<Integer, ByteBuffer> rebuild(Batch batch) throws IOException {
    Map<Integer, ByteBuffer> rebuilt = new HashMap<>();
    results.reset();
    for (Plan plan : plans) {
      messages.reset();
      int[] wanted = plan.wanted();
      ByteBuffer[] outputs = results.take(wanted.length, batch.bytes(code.subBlocks()));
      int run = (int) (batch.offset * plan.runs().size() / blockBytes);
      run(plan.runs().get(run), wanted[0], batch, outputs);
      for (int i = 0; i < wanted.length; i++) {
        send(wanted[0], wanted[i], outputs[i]);
        rebuilt.put(wanted[i], outputs[i]);
      }
    }
    return rebuilt;
  }

  /** Runs {@code step} on the node that holds, or is to hold, block {@code host}. */
  private void run(Step step, int host, Batch batch, ByteBuffer... outputs) throws IOException {
    ByteBuffer[] inputs = new ByteBuffer[step.inputs().size()];
    for (int i = 0; i < inputs.length; i++) {
      Input input = step.inputs().get(i);
      inputs[i] = messages.take(batch.bytes(input.width()));
      if (input.isRelay()) {
        run(input.step(), input.block(), batch, inputs[i]);
      } else {
        read(input, batch, inputs[i]);
      }
      send(input.block(), host, inputs[i]);
    }
    operations
        .computeIfAbsent(step, unseen -> Operation.of(step, outputs.length).inParallel())
        .apply(inputs, outputs, batch.subStripBytes);
  }

  private void read(Input input, Batch batch, ByteBuffer buffer) throws IOException {
    traffic.countRead(buffer.remaining());
    if (input.width() == code.subBlocks()) {
      stored.read(input.block(), batch.offset, buffer);
      return;
    }
    int[] subBlocks = input.subBlocks();
    int bytes = batch.subStripBytes;
    for (int strip = 0, filled = 0; strip < batch.strips; strip++) {
      for (int subBlock : subBlocks) {
        long offset = batch.offset + ((long) strip * code.subBlocks() + subBlock) * bytes;
        stored.read(input.block(), offset, Arena.part(buffer, filled, bytes));
        filled += bytes;
      }
    }
  }

  private void send(int from, int to, ByteBuffer message) {
    if (from != to) {
      traffic.countSent(code.rackOf(from), code.rackOf(to), message.remaining());
    }
  }
}
