package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.UnrecoverableException;
import org.doubler.model.Place;
import org.doubler.model.Plan;
import org.doubler.model.Step;
import org.doubler.wire.Fault;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Stripe;
import org.doubler.wire.Window;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The target's work on one stripe: plans, runs {@code Decode}, and on a fault plans again from the
 * strip that it had reached. It serves one thread.
 */
public final class Rebuild {
  private static final Logger LOG = LoggerFactory.getLogger(Rebuild.class);

  /** Takes the rebuilt bytes of each block, in order and once each. */
  public interface Sink {
    /** Comes before any bytes, and again with each new plan. */
    default void storedWith(DataChecksum checksum) throws IOException {}

    /** The buffer is lent for this call. */
    void accept(int block, long offset, ByteBuffer bytes) throws IOException;
  }

  private final Site site;
  private final String rack;
  private final Stripe stripe;
  private final Code code;
  private final Method method;
  private final MissingAgents missingAgents;
  private final Survivors survivors;

  /** A window's ends are multiples of this. */
  private final long alignment;

  /** How far the present call of {@link #run} has come. */
  private long reached;

  /** When the present plan began, or last gave a strip. */
  private long advancedMillis;

  /** {@code rack} is where the site is: for none, any text that is no rack's name. */
  public Rebuild(
      Site site, String rack, Stripe stripe, MissingAgents missingAgents, int timeoutMillis) {
    this(site, rack, stripe, missingAgents, timeoutMillis, Method.AUTO);
  }

  /** With only the plans that {@code method} allows. */
  public Rebuild(
      Site site,
      String rack,
      Stripe stripe,
      MissingAgents missingAgents,
      int timeoutMillis,
      Method method) {
    this.method = method;
    this.site = site;
    this.rack = rack;
    this.stripe = stripe;
    this.missingAgents = missingAgents;

    code = Code.named(stripe.code());
    if (stripe.blocks() != code.n()) {
      throw new IllegalArgumentException(code + " has no stripe of " + stripe.blocks() + " blocks");
    }
    alignment = code.subBlocks() == 1 ? 1 : (long) code.subBlocks() * stripe.subStripBytes();
    // A relayer is silent until it has a whole strip.
    long stallMillis =
        site.slowNodes().stallMillis()
            * Math.min(1 + (alignment - 1) / Pipeline.ROUND_BYTES, Integer.MAX_VALUE);
    survivors =
        new Survivors(
            stripe.survivors(), rack, missingAgents, site.slowNodes(), stallMillis, timeoutMillis);
  }

  /** Gives {@code sink} what each wanted block has between {@code start} and {@code end}. */
  public void run(int[] wanted, long start, long end, Sink sink, Meter meter) throws IOException {
    reached = start - start % alignment;
    long limit = limit(wanted, end);
    Sink clipped = new ClippedSink(sink, stripe, start, end);
    while (reached < limit) {
      Map<Integer, Replica> replicas = replicasAt(reached);
      Plan plan = planAt(reached, wanted, replicas);
      try {
        runPlan(plan, replicas, Math.min(limit, nextBlockEnd(reached)), clipped, meter);
      } catch (Fault fault) {
        if (!survivors.learnFrom(fault, site.slowNodes().nowMillis() - advancedMillis)) {
          throw fault;
        }
        LOG.info("Planning again at byte {}: {}, {}", reached, fault.kind(), fault.getMessage());
      }
    }
  }

  private void runPlan(Plan plan, Map<Integer, Replica> replicas, long end, Sink sink, Meter meter)
      throws IOException {
    int[] blocks = plan.wanted();
    for (int run = 0, runs = plan.runs().size(); run < runs && reached < end; run++) {
      Step decode = plan.runs().get(run);
      long runEnd = alignUp(reached + Math.max(1, (end - reached) / (runs - run)));
      Window window = new Window(reached, runEnd, code.subBlocks(), stripe.subStripBytes());
      StepRequest request =
          StepRequest.atTarget(decode, replicas.values(), window, survivors.waitMillis());
      advancedMillis = site.slowNodes().nowMillis();
      try (Pipeline pipeline = new Pipeline(site, rack, request, blocks.length, meter)) {
        sink.storedWith(pipeline.open());
        request.replicas().forEach(missingAgents::warnIfAmong);
        while (pipeline.hasNext()) {
          ByteBuffer[] strips = pipeline.next();
          for (int i = 0; i < blocks.length; i++) {
            sink.accept(blocks[i], reached, strips[i]);
          }
          reached = pipeline.offset();
          advancedMillis = site.slowNodes().nowMillis();
        }
      }
    }
  }

  /** What {@link #run} would send across racks, if nothing fails. */
  public long crossRackBytes(int[] wanted, long start, long end) throws UnrecoverableException {
    double bytes = 0;
    long limit = limit(wanted, end);
    for (long at = start - start % alignment; at < limit; at = nextBlockEnd(at)) {
      long length = Math.min(limit, nextBlockEnd(at)) - at;
      bytes += planAt(at, wanted, replicasAt(at)).crossRackBlocks() * length;
    }
    return Math.round(bytes);
  }

  /** What fetching {@code k} whole blocks would send across racks; see {@link DirectCost}. */
  public long directCrossRackBytes(int[] wanted) {
    return DirectCost.crossRackBytes(stripe, wanted, rack);
  }

  /** Which of the replicas to be made are best decoded together; see {@link Code#shareAmong}. */
  public List<int[]> shareAmong(List<Replica> toMake) throws UnrecoverableException {
    Map<Integer, Place> targets = new LinkedHashMap<>();
    for (Replica replica : toMake) {
      targets.put(replica.index(), survivors.placeOf(replica));
    }
    return code.shareAmong(placesAt(0, replicasAt(0)), targets);
  }

  /** The replicas that have failed so far. */
  public List<Replica> unreadable() {
    return survivors.unreadable();
  }

  /** Any {@code k} blocks give the rest, so a count tells whether the slow must be waited for. */
  private Map<Integer, Replica> replicasAt(long offset) {
    if (Collections.frequency(placesAt(offset, survivors.chosen()), Place.LOST)
        > code.n() - code.k()) {
      survivors.takeBackTheSlow();
    }
    return survivors.chosen();
  }

  private Plan planAt(long offset, int[] wanted, Map<Integer, Replica> replicas)
      throws UnrecoverableException {
    int[] unfinished = Arrays.stream(wanted).filter(b -> stripe.length(b) > offset).toArray();
    return code.plan(placesAt(offset, replicas), unfinished, rack, stripe.id(), method);
  }

  private List<Place> placesAt(long offset, Map<Integer, Replica> replicas) {
    List<Place> places = new ArrayList<>();
    for (int block = 0; block < code.n(); block++) {
      Replica replica = replicas.get(block);
      if (stripe.length(block) <= offset) {
        places.add(block < code.k() ? Place.ZERO : Place.LOST);
      } else {
        places.add(replica == null ? Place.LOST : survivors.placeOf(replica));
      }
    }
    return places;
  }

  /** Where a block ends it turns into zeros, and a cheaper plan takes over. */
  private long nextBlockEnd(long offset) {
    long next = Long.MAX_VALUE;
    for (int block = 0; block < code.n(); block++) {
      if (stripe.length(block) > offset) {
        next = Math.min(next, alignUp(stripe.length(block)));
      }
    }
    return next;
  }

  private long limit(int[] wanted, long end) {
    return alignUp(Math.min(end, Arrays.stream(wanted).mapToLong(stripe::length).max().orElse(0)));
  }

  private long alignUp(long offset) {
    return (offset + alignment - 1) / alignment * alignment;
  }
}
