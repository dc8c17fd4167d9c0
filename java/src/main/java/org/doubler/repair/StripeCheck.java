package org.doubler.repair;

import static java.util.stream.Collectors.toList;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.io.IOUtils;
import org.doubler.engine.Code;
import org.doubler.engine.Fingerprinter;
import org.doubler.wire.Call;
import org.doubler.wire.Fault;
import org.doubler.wire.FingerprintRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has each holder of a stripe take its block's fingerprint, and judges the stripe by those. The
 * holders work side by side, from {@link #begin} on. It serves one thread.
 */
public final class StripeCheck implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(StripeCheck.class);

  private final Site site;
  private final String rack;
  private final Stripe stripe;
  private final Code code;
  private final int timeoutMillis;
  private final Meter meter;
  private final long seed = ThreadLocalRandom.current().nextLong();
  private final Map<Replica, Call> calls = new HashMap<>();
  private final Map<Replica, long[]> fingerprints = new LinkedHashMap<>();
  private final Map<Replica, IOException> failures = new LinkedHashMap<>();

  private StripeCheck(Site site, String rack, Stripe stripe, int timeoutMillis, Meter meter) {
    this.site = site;
    this.rack = rack;
    this.stripe = stripe;
    this.timeoutMillis = timeoutMillis;
    this.meter = meter;
    code = Code.named(stripe.code());
  }

  /** Sets the holders of the stripe's survivors to work. {@code rack} is where the site is. */
  public static StripeCheck begin(
      Site site, String rack, Stripe stripe, int timeoutMillis, Meter meter) {
    StripeCheck check = new StripeCheck(site, rack, stripe, timeoutMillis, meter);
    stripe.survivors().stream().filter(replica -> !site.holds(replica)).forEach(check::ask);
    return check;
  }

  private void ask(Replica replica) {
    try {
      Call call = new Call(site.connections().toAgent(replica, timeoutMillis), replica);
      calls.put(replica, call);
      call.send(requestFor(replica));
    } catch (IOException e) {
      IOUtils.closeStream(calls.remove(replica));
      if (!onlyLacksAgent(e)) {
        failures.put(replica, e);
      }
    }
  }

  private FingerprintRequest requestFor(Replica replica) {
    return new FingerprintRequest(
        replica, site.readsLinks(), seed, code.subBlocks(), stripe.subStripBytes());
  }

  /** For a block that is being made. */
  public Fingerprinter newFingerprinter() {
    return new Fingerprinter(seed, code.subBlocks(), stripe.subStripBytes());
  }

  /** Waits for the holders that have not answered yet. */
  public void collect(Progress progress) throws IOException {
    for (Replica replica : stripe.survivors()) {
      if (!fingerprints.containsKey(replica) && !failures.containsKey(replica)) {
        try {
          fingerprints.put(replica, fetch(replica, progress));
        } catch (UncheckedIOException cancelled) {
          throw cancelled.getCause();
        } catch (IOException e) {
          LOG.info("No fingerprint of {}: {}", replica, e.toString());
          failures.put(replica, e);
        }
        progress.advanced();
      }
    }
  }

  private long[] fetch(Replica replica, Progress progress) throws IOException {
    try (Call call = calls.remove(replica)) {
      if (call != null) {
        return call.awaitFingerprint(requestFor(replica));
      }
    } catch (IOException e) {
      if (!onlyLacksAgent(e)) {
        throw e;
      }
      LOG.info("Reading {} whole for its fingerprint: {}", replica, e.getMessage());
    }
    Meter.Origin origin = site.originOf(replica, rack);
    return take(
        site,
        requestFor(replica),
        timeoutMillis,
        (block, offset, bytes) -> {
          if (origin != Meter.Origin.OWN_DISK) {
            meter.receivedFrom(replica, origin, bytes.remaining());
          }
          try {
            progress.advanced();
          } catch (IOException e) {
            // Or it would be laid to the holder.
            throw new UncheckedIOException(e);
          }
        });
  }

  /** The holder has no agent, an older one or a busy one, and can still hand over its block. */
  private static boolean onlyLacksAgent(IOException failure) {
    Fault.Kind kind = failure instanceof Fault ? ((Fault) failure).kind() : null;
    return kind == Fault.Kind.NO_AGENT || kind == Fault.Kind.REFUSED;
  }

  /** Reads the block, checked against its CRCs, and shows each part to {@code watcher}. */
  public static long[] take(
      Site site, FingerprintRequest request, int timeoutMillis, Rebuild.Sink watcher)
      throws IOException {
    Replica replica = request.replica();
    long length = replica.block().getNumBytes();
    try (ReplicaReader reader = site.open(replica, 0, length, timeoutMillis);
        Fingerprinter fingerprinter =
            new Fingerprinter(request.seed(), request.subBlocks(), request.subStripBytes())) {
      reader.pour(
          replica.index(),
          0,
          length,
          (block, offset, bytes) -> {
            fingerprinter.update(bytes);
            watcher.accept(block, offset, bytes);
          });
      return fingerprinter.finish();
    } catch (ChecksumException corrupt) {
      throw site.reported(replica, corrupt);
    }
  }

  /** Why each replica that gave no fingerprint did not. */
  public Map<Replica, IOException> failures() {
    return Collections.unmodifiableMap(failures);
  }

  /** Judges what has been collected. */
  public StripeAudit audit() {
    return new StripeAudit(code, zeros(), fingerprints);
  }

  private List<Integer> zeros() {
    return IntStream.range(0, code.k())
        .filter(block -> stripe.length(block) == 0)
        .boxed()
        .collect(toList());
  }

  /** Cancels the holders that are still at work. */
  @Override
  public void close() {
    calls.values().forEach(IOUtils::closeStream);
    calls.clear();
  }
}
