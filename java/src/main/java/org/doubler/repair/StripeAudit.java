package org.doubler.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.doubler.engine.Code;
import org.doubler.engine.Judgement;
import org.doubler.engine.Judgement.Kind;
import org.doubler.wire.Replica;

/** What the fingerprints of a stripe show, replica by replica, since a block may have several. */
public final class StripeAudit {
  private final Code code;
  private final List<Integer> zeros;
  private final Map<Integer, long[]> trusted = new TreeMap<>();
  private final List<Replica> sound = new ArrayList<>();
  private final List<Replica> wrong = new ArrayList<>();
  private final Kind kind;

  StripeAudit(Code code, List<Integer> zeros, Map<Replica, long[]> fingerprints) {
    this.code = code;
    this.zeros = zeros;
    Set<Integer> disputed = new HashSet<>();
    fingerprints.forEach(
        (replica, fingerprint) -> {
          long[] first = trusted.putIfAbsent(replica.index(), fingerprint);
          if (first != null && !Arrays.equals(first, fingerprint)) {
            disputed.add(replica.index());
          }
        });
    trusted.keySet().removeAll(disputed);
    Judgement judgement = code.judge(trusted, zeros);
    trusted.keySet().removeAll(judgement.wrong());
    if (!judgement.showsDamage() && disputed.isEmpty()) {
      kind = judgement.kind();
      sound.addAll(fingerprints.keySet());
      return;
    }
    // A disputed replica that fits the rest is a spare, and so proves them too.
    fingerprints.forEach(
        (replica, fingerprint) -> {
          if (disputed.contains(replica.index())
              && kindWith(replica.index(), fingerprint) == Kind.CONSISTENT) {
            trusted.put(replica.index(), fingerprint);
          }
        });
    kind = code.judge(trusted, zeros).kind() == Kind.CONSISTENT ? Kind.WRONG : Kind.INCONSISTENT;
    if (kind == Kind.WRONG) {
      fingerprints.forEach(
          (replica, fingerprint) ->
              (Arrays.equals(trusted.get(replica.index()), fingerprint) ? sound : wrong)
                  .add(replica));
    }
  }

  public Kind kind() {
    return kind;
  }

  /** Whether some replica is wrong, be it named or not. */
  public boolean showsDamage() {
    return kind == Kind.WRONG || kind == Kind.INCONSISTENT;
  }

  /** The replicas that are named as wrong. */
  public List<Replica> wrong() {
    return Collections.unmodifiableList(wrong);
  }

  /** The replicas that agree with each other. */
  public List<Replica> sound() {
    return Collections.unmodifiableList(sound);
  }

  /** Whether a block with this fingerprint would disagree with the sound replicas. */
  public boolean refutes(int block, long[] fingerprint) {
    long[] known = trusted.get(block);
    Kind with = kindWith(block, fingerprint);
    return (known != null && !Arrays.equals(known, fingerprint))
        || with == Kind.WRONG
        || with == Kind.INCONSISTENT;
  }

  private Kind kindWith(int block, long[] fingerprint) {
    Map<Integer, long[]> all = new TreeMap<>(trusted);
    all.put(block, fingerprint);
    return code.judge(all, zeros).kind();
  }
}
