package org.doubler.engine;

import static java.util.stream.Collectors.toList;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.doubler.model.Fields;
import org.doubler.model.Matrix;
import org.doubler.model.Place;
import org.doubler.model.Plan;

/** An erasure code, and the planner for its stripes. It is immutable. */
public final class Code {
  private static final Recent<String, Code> CODES = new Recent<>(32);

  private final String name;
  private final int n;
  private final int k;
  private final int racks;
  private final int subBlocks;
  private final int[] rackOfBlock;
  private final Operation encoder;
  private final Recent<String, Plan> plans = new Recent<>(256);

  private Code(DataInputStream in) throws IOException {
    name = in.readUTF();
    int[] shape = Fields.readNumbers(in);
    n = shape[0];
    k = shape[1];
    racks = shape[2];
    subBlocks = shape[3];
    rackOfBlock = Fields.readNumbers(in);
    encoder =
        new Operation(
            Matrix.readFrom(in),
            Operation.equalWidths(k, subBlocks),
            Operation.equalWidths(n - k, subBlocks));
  }

  /**
   * The code called {@code name}, such as {@code RS(9,6,3)}.
   *
   * @throws IllegalArgumentException if there is no such code
   * @throws IllegalStateException if the library cannot be loaded
   */
  public static Code named(String name) {
    Library.require();
    return CODES.get(name, () -> Native.read(Native.describe(name), Code::new));
  }

  public String name() {
    return name;
  }

  /** The number of blocks in a stripe. */
  public int n() {
    return n;
  }

  /** The number of data blocks, which come first. */
  public int k() {
    return k;
  }

  /** The number of racks that a stripe is meant to lie in. */
  public int racks() {
    return racks;
  }

  /** The rack, from 0, that {@code block} is meant to lie in. */
  public int rackOf(int block) {
    return rackOfBlock[block];
  }

  /** The places of a stripe that lies as it is meant to. Racks are named "0", "1" and so on. */
  public List<Place> placesWithout(Collection<Integer> lost) {
    return IntStream.range(0, n)
        .mapToObj(block -> lost.contains(block) ? Place.LOST : homeOf(block))
        .collect(toList());
  }

  Place homeOf(int block) {
    return Place.held(Integer.toString(rackOf(block)), true);
  }

  /** The number of sub-blocks in a block. */
  public int subBlocks() {
    return subBlocks;
  }

  /** From the {@code k} data blocks to the parity blocks. */
  public Operation encoder() {
    return encoder;
  }

  /**
   * The proved plan that gives the {@code wanted} blocks with the least across racks.
   *
   * @param places one for each block
   * @param wanted may list survivors too, which then help at no further cost
   * @param targetRack any other text than the holders' racks for a target in none
   * @param rotation chooses among equally good relayers; vary it by stripe to spread the load
   */
  public Plan plan(List<Place> places, int[] wanted, String targetRack, long rotation)
      throws UnrecoverableException {
    return plan(places, wanted, targetRack, rotation, Method.AUTO);
  }

  /** As {@link #plan(List, int[], String, long)}, but only among the plans of {@code method}. */
  public Plan plan(
      List<Place> places, int[] wanted, String targetRack, long rotation, Method method)
      throws UnrecoverableException {
    Racks numbering = new Racks();
    int[] numbers = places.stream().mapToInt(numbering::encode).toArray();
    int target = numbering.number(targetRack);
    String key = Arrays.deepToString(new Object[] {numbers, wanted, target, rotation, method});
    return plans.get(
        key,
        () ->
            Native.read(
                Native.plan(name, numbers, wanted, target, rotation, method.toString()),
                Plan::readFrom));
  }

  /**
   * Splits lost blocks into lists, so that the least crosses racks. The target of a list's first
   * block decodes the whole list, and sends the other blocks on.
   *
   * @param targets where each lost block is to go; of equally good decoders the earlier wins
   */
  public List<int[]> shareAmong(List<Place> places, Map<Integer, Place> targets)
      throws UnrecoverableException {
    Racks numbering = new Racks();
    int[] numbers = places.stream().mapToInt(numbering::encode).toArray();
    int[] pairs =
        targets.entrySet().stream()
            .flatMapToInt(pair -> IntStream.of(pair.getKey(), numbering.encode(pair.getValue())))
            .toArray();
    return Native.read(
        Native.shareAmong(name, numbers, pairs), in -> Fields.readList(in, Fields::readNumbers));
  }

  /**
   * Whether blocks are of one stripe, from what {@link Fingerprinter}s of one seed gave for them.
   *
   * @param fingerprints by block, for those that could be read
   * @param zeros the data blocks that a short stripe lacks
   */
  public Judgement judge(Map<Integer, long[]> fingerprints, Collection<Integer> zeros) {
    int[] places = new int[n];
    Arrays.setAll(places, block -> zeros.contains(block) ? Racks.ZERO : Racks.LOST);
    long[] all = new long[n * subBlocks];
    fingerprints.forEach(
        (block, fingerprint) -> {
          if (block < 0 || block >= n || fingerprint.length != subBlocks) {
            throw new IllegalArgumentException(
                name + " has no block " + block + " of " + fingerprint.length + " sub-blocks");
          }
          places[block] = 0;
          System.arraycopy(fingerprint, 0, all, block * subBlocks, subBlocks);
        });
    return Native.read(Native.judge(name, places, all), Judgement::new);
  }

  @Override
  public String toString() {
    return name;
  }

  /** Turns places into the numbers of {@code native/bridge/encoding.rs}. */
  private static final class Racks {
    private static final int LOST = -1;
    private static final int ZERO = -2;

    private final Map<String, Integer> numbers = new HashMap<>();

    int number(String rack) {
      return numbers.computeIfAbsent(rack, unseen -> numbers.size());
    }

    int encode(Place place) {
      if (place.isHeld()) {
        return 2 * number(place.rack()) + (place.hasAgent() ? 1 : 0);
      }
      return place == Place.ZERO ? ZERO : LOST;
    }
  }
}
