import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.Operation;
import org.doubler.model.Input;
import org.doubler.model.Place;
import org.doubler.model.Plan;
import org.doubler.model.Step;

/** Encodes a stripe of one strip, loses a block, and plays each node of its repair. */
public final class LayeredRepair {
  private static final int SUB_STRIP = 64 << 10;
  private static final Code CODE = Code.named("DRC(9,6,3)");
  private static final ByteBuffer[] BLOCKS = new ByteBuffer[CODE.n()];

  private static long crossRackBytes;

  public static void main(String[] args) throws IOException {
    Arrays.setAll(BLOCKS, block -> buffer(CODE.subBlocks()));
    ByteBuffer[] data = Arrays.copyOf(BLOCKS, CODE.k());
    ByteBuffer[] parity = Arrays.copyOfRange(BLOCKS, CODE.k(), CODE.n());
    Random random = new Random(1);
    for (ByteBuffer block : data) {
      random.ints(block.capacity() / Integer.BYTES).forEach(block.asIntBuffer()::put);
    }
    CODE.encoder().inParallel().apply(data, parity, SUB_STRIP);

    List<Place> places = CODE.placesWithout(Collections.singleton(0));
    Plan plan = CODE.plan(places, new int[] {0}, "0", 0, Method.AUTO);
    ByteBuffer[] rebuilt = {buffer(CODE.subBlocks())};
    Operation.decode(plan, 0).apply(inputsOf(plan.runs().get(0), 0), rebuilt, SUB_STRIP);

    System.out.println("Rebuilt exactly: " + rebuilt[0].equals(BLOCKS[0]));
    System.out.println("Blocks across racks: " + (double) crossRackBytes / BLOCKS[0].capacity());
  }

  /** What a node in {@code rack} reads and receives for its step. */
  private static ByteBuffer[] inputsOf(Step step, int rack) {
    ByteBuffer[] buffers = new ByteBuffer[step.inputs().size()];
    for (int i = 0; i < buffers.length; i++) {
      Input input = step.inputs().get(i);
      boolean crossesRacks = CODE.rackOf(input.block()) != rack;
      buffers[i] = input.isRelay() ? compute(input) : read(input);
      crossRackBytes += crossesRacks ? buffers[i].remaining() : 0;
    }
    return buffers;
  }

  private static ByteBuffer compute(Input input) {
    Step step = input.step();
    boolean isRelayer = step.allInputs().anyMatch(other -> other.block() != input.block());
    ByteBuffer[] sent = {buffer(input.width())};
    Operation operation = isRelayer ? Operation.relayerEncode(step) : Operation.nodeEncode(step);
    operation.apply(inputsOf(step, CODE.rackOf(input.block())), sent, SUB_STRIP);
    return sent[0];
  }

  private static ByteBuffer read(Input input) {
    ByteBuffer bytes = buffer(input.width());
    for (int subBlock : input.subBlocks()) {
      ByteBuffer stored = BLOCKS[input.block()].duplicate();
      stored.position(subBlock * SUB_STRIP).limit((subBlock + 1) * SUB_STRIP);
      bytes.put(stored);
    }
    bytes.flip();
    return bytes;
  }

  private static ByteBuffer buffer(int width) {
    return ByteBuffer.allocateDirect(width * SUB_STRIP);
  }
}
