package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.doubler.control.Location;
import org.doubler.control.Source;
import org.doubler.control.StripeMap;
import org.doubler.engine.UnrecoverableException;
import org.doubler.repair.Meter;
import org.doubler.repair.Rebuild;
import org.doubler.wire.Nodes;
import org.doubler.wire.Replica;
import org.doubler.wire.Verdict;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets one range of a member: from a link that survives, and else by decoding. */
final class RangeSource {
  private static final Logger LOG = LoggerFactory.getLogger(RangeSource.class);

  private final Stripes stripes;
  private final StripeMap map;
  private final int index;
  private final String ownRack;
  private final Set<String> suspects;
  private final Set<Source> failed = new HashSet<>();
  private final long end;
  private long reached;

  RangeSource(
      Stripes stripes, Location location, long start, long end, Collection<String> suspects) {
    this.stripes = stripes;
    this.suspects = new HashSet<>(suspects);
    this.end = end;
    map = location.stripe();
    index = location.index();
    ownRack = location.askerRack();
    reached = start;
  }

  /** The copies of the member itself that nobody has found fault with. */
  List<Source> copies() {
    return copies(this::isTrusted, ownRack);
  }

  /** What it would take to bring the range to a target in {@code rack}. */
  long crossRackBytes(String rack) throws IOException {
    List<Source> copies = copies(this::isTrusted, rack);
    if (!copies.isEmpty()) {
      return isIn(rack, copies.get(0)) ? 0 : end - reached;
    }
    return rebuild(this::isTrusted, rack).crossRackBytes(new int[] {index}, reached, end);
  }

  /**
   * Gives {@code sink} the range, in order.
   *
   * @throws UncheckedIOException with the sink's own failure
   */
  void pourInto(Rebuild.Sink sink, Meter meter) throws IOException {
    Rebuild.Sink tracked = (block, offset, bytes) -> pass(offset, bytes, sink);
    // A reader's word alone must not make a block lost: the agent may reach what it could not.
    if (!tryWith(this::isTrusted, tracked, meter) && !tryWith(this::isUntried, tracked, meter)) {
      throw new Verdict(Verdict.Kind.LOST, whyLost());
    }
  }

  private void pass(long offset, ByteBuffer bytes, Rebuild.Sink sink) {
    reached = offset + bytes.remaining();
    try {
      sink.accept(index, offset, bytes);
    } catch (IOException e) {
      // Or it would be laid to the node that the bytes came from.
      throw new UncheckedIOException(e);
    }
  }

  private boolean tryWith(Predicate<Source> usable, Rebuild.Sink sink, Meter meter)
      throws IOException {
    for (Source copy : copies(usable, ownRack)) {
      try {
        stripes.copy(map, copy, reached, end, ownRack, sink, meter);
        return true;
      } catch (IOException e) {
        LOG.info("Cannot copy from stripe {} on {}: {}", map.id(), copy.node(), e.toString());
        failed.add(copy);
      }
    }
    Rebuild rebuild = rebuild(usable, ownRack);
    try {
      rebuild.run(new int[] {index}, reached, end, sink, meter);
      return true;
    } catch (UnrecoverableException tooFew) {
      return false;
    } finally {
      for (Replica replica : rebuild.unreadable()) {
        map.sources().stream()
            .filter(source -> source.index() == replica.index())
            .filter(source -> nodeId(source).equals(replica.nodeId()))
            .forEach(failed::add);
      }
    }
  }

  /** The IDs of the nodes on which a member could not be read. */
  List<String> failedNodes() {
    return failed.stream().map(RangeSource::nodeId).distinct().collect(toList());
  }

  private String whyLost() {
    long readable =
        map.sources().stream().filter(this::isUntried).map(Source::index).distinct().count();
    int members = map.record().members().size();
    return String.format(
        "at least %d of the %d blocks of its stripe cannot be read, and %s survives the loss of %d",
        members - readable, members, map.record().code(), map.record().code().parityBlocks());
  }

  private List<Source> copies(Predicate<Source> usable, String rack) {
    return map.sources().stream()
        .filter(source -> source.index() == index && usable.test(source))
        .sorted(Comparator.comparing(source -> !isIn(rack, source)))
        .collect(toList());
  }

  private Rebuild rebuild(Predicate<Source> usable, String rack) throws IOException {
    return stripes.rebuild(
        map, source -> source.index() != index && usable.test(source), rack, Stripes.methodOf(map));
  }

  private boolean isTrusted(Source source) {
    return isUntried(source) && !suspects.contains(nodeId(source));
  }

  /** Without an agent there is only the replica, which the reader has tried itself. */
  private boolean isUntried(Source source) {
    return source.hasAgent() && !failed.contains(source);
  }

  private static boolean isIn(String rack, Source source) {
    return Nodes.rackOf(source.node()).equals(rack);
  }

  private static String nodeId(Source source) {
    return source.node().getDatanodeUuid();
  }
}
