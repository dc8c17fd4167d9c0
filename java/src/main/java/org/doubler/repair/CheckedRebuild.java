package org.doubler.repair;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.engine.Fingerprinter;
import org.doubler.engine.Judgement;
import org.doubler.wire.Stripe;

/**
 * Rebuilds blocks, and keeps them only if their fingerprints agree with the survivors'. CRCs cannot
 * show that a helper's bytes were wrong when they were stored, but a spare survivor can.
 */
public final class CheckedRebuild {
  /**
   * The survivors disagree, or may. Any other way to repair could spread that, and must not be
   * tried.
   */
  public static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    private Refusal(String reason, Throwable cause) {
      super(reason, cause);
    }
  }

  /** New blocks, which are dropped if this is closed before the commit. */
  public interface Draft extends Rebuild.Sink, Closeable {
    void commit() throws IOException;
  }

  private final Stripe stripe;
  private final int[] wanted;
  private final StripeCheck check;
  private final Function<Stripe, Rebuild> rebuilds;
  private final Meter meter;
  private final Progress progress;

  /**
   * {@code check} is of the same stripe. Its holders read beside the repair, and so share its
   * cache.
   */
  public CheckedRebuild(
      Stripe stripe,
      int[] wanted,
      StripeCheck check,
      Function<Stripe, Rebuild> rebuilds,
      Meter meter,
      Progress progress) {
    this.stripe = stripe;
    this.wanted = wanted.clone();
    this.check = check;
    this.rebuilds = rebuilds;
    this.meter = meter;
    this.progress = progress;
  }

  /** Commits one draft, and tells what was found of the survivors. */
  public StripeAudit run(Supplier<Draft> drafts) throws IOException {
    Throwable failure = null;
    try {
      if (attempt(stripe, drafts)) {
        return audit();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (!audit().showsDamage()) {
        throw e;
      }
      failure = e;
    }
    StripeAudit audit = audit();
    if (audit.kind() == Judgement.Kind.INCONSISTENT) {
      throw new Refusal("its blocks disagree, and too few are left to say which is wrong", failure);
    }
    if (lacksItsSpare(audit)) {
      throw new Refusal("the spare survivors gave no fingerprints: " + check.failures(), failure);
    }
    long[] lengths = IntStream.range(0, stripe.blocks()).mapToLong(stripe::length).toArray();
    try {
      if (attempt(
          new Stripe(stripe.id(), stripe.code(), stripe.subStripBytes(), lengths, audit.sound()),
          drafts)) {
        return audit;
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      failure = e;
    }
    throw new Refusal("it cannot be rebuilt from the blocks that agree, " + audit.sound(), failure);
  }

  private boolean attempt(Stripe from, Supplier<Draft> drafts) throws IOException {
    Map<Integer, Fingerprinter> made = new HashMap<>();
    try (Draft draft = drafts.get()) {
      Arrays.stream(wanted).forEach(block -> made.put(block, check.newFingerprinter()));
      rebuilds.apply(from).run(wanted, 0, Long.MAX_VALUE, tapped(draft, made), meter);
      StripeAudit audit = audit();
      if (audit.kind() == Judgement.Kind.INCONSISTENT
          || lacksItsSpare(audit)
          || Arrays.stream(wanted)
              .anyMatch(block -> audit.refutes(block, made.get(block).finish()))) {
        return false;
      }
      draft.commit();
      return true;
    } finally {
      made.values().forEach(Fingerprinter::close);
    }
  }

  /** The one that is silent now may be the one that disagreed at the last try. */
  private boolean lacksItsSpare(StripeAudit audit) {
    return audit.kind() == Judgement.Kind.UNCHECKED && !check.failures().isEmpty();
  }

  private static Rebuild.Sink tapped(Draft draft, Map<Integer, Fingerprinter> made) {
    return new Rebuild.Sink() {
      @Override
      public void storedWith(DataChecksum checksum) throws IOException {
        draft.storedWith(checksum);
      }

      @Override
      public void accept(int block, long offset, ByteBuffer bytes) throws IOException {
        made.get(block).update(bytes);
        draft.accept(block, offset, bytes);
      }
    };
  }

  private StripeAudit audit() throws IOException {
    check.collect(progress);
    return check.audit();
  }
}
