package org.doubler.client;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.util.Time;
import org.doubler.wire.Call;
import org.doubler.wire.Connection;
import org.doubler.wire.Digest;
import org.doubler.wire.Fault;
import org.doubler.wire.RangeRequest;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.Replica;
import org.doubler.wire.Verdict;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A block whose replicas have all failed a reader, and the search for an agent that serves it. An
 * empty answer leaves the block to Hadoop. It serves many threads at once.
 */
final class MissingBlock {
  private static final Logger LOG = LoggerFactory.getLogger(MissingBlock.class);

  /** These may have no agent at all, so the RaidNode's list soon takes over. */
  private static final int MAX_KNOWN_NODES_ASKED = 3;

  private static final int MAX_FAILURES = 12;

  /** After so many agents have been left for their silence, the links are slow for all of them. */
  private static final int MAX_HURRIED_FAILURES = 2;

  /** Takes what follows the grant. It must close the call, unless it throws. */
  private interface Receiver<T> {
    T receive(Call call, DatanodeInfo agent, long grantedEnd) throws IOException;
  }

  private final Agents agents;
  private final String path;
  private final LocatedBlock block;
  private final List<DatanodeInfo> knownNodes;
  private final Suspects suspects;
  private final Set<DatanodeInfo> brokenAgents = ConcurrentHashMap.newKeySet();
  private final AtomicInteger silences = new AtomicInteger();
  private volatile DatanodeInfo lastAgent;
  private volatile boolean inNoStripe;

  /**
   * @param knownNodes the holders of the file's other blocks
   */
  MissingBlock(
      Agents agents,
      String path,
      LocatedBlock block,
      List<DatanodeInfo> knownNodes,
      Suspects suspects) {
    this.agents = agents;
    this.path = path;
    this.block = block;
    this.knownNodes = knownNodes;
    this.suspects = suspects;
  }

  static List<DatanodeInfo> holdersOf(Collection<LocatedBlock> blocks) {
    return blocks.stream()
        .flatMap(each -> Stream.of(each.getLocations()))
        .distinct()
        .collect(toList());
  }

  /** Where the block ends in its file. */
  long end() {
    return block.getStartOffset() + block.getBlockSize();
  }

  /** Whether an agent has said so. */
  boolean isInNoStripe() {
    return inNoStripe;
  }

  /** The offsets are the file's. */
  Optional<RebuiltRange> read(long start, long end, Want want) throws IOException {
    long offset = block.getStartOffset();
    Receiver<RebuiltRange> receiver =
        (call, agent, granted) -> new RebuiltRange(call, start, offset + granted, listenTo(agent));
    return new Search<>(start - offset, end - offset, want, receiver).run();
  }

  /** Of the block's first {@code length} bytes. */
  Optional<Digest> digest(long length) throws IOException {
    Receiver<Digest> receiver =
        (call, agent, granted) -> {
          Digest digest = call.awaitDigest();
          call.awaitSuspects().forEach(suspects::add);
          call.close();
          return digest;
        };
    return new Search<>(0, length, Want.DIGEST, receiver).run();
  }

  private RebuiltRange.Listener listenTo(DatanodeInfo agent) {
    return new RebuiltRange.Listener() {
      @Override
      public void finished(List<String> failedNodes) {
        failedNodes.forEach(suspects::add);
      }

      @Override
      public void broke(IOException cause, long silentSinceMillis) throws IOException {
        throwIfFinal(cause);
        LOG.info("The agent on {} broke off {}: {}", agent, block.getBlock(), cause.toString());
        suspects.failed(agent, silentSinceMillis);
        brokenAgents.add(agent);
        wasLeftInAHurry(cause);
      }
    };
  }

  private boolean isInAHurry() {
    return silences.get() < MAX_HURRIED_FAILURES;
  }

  /** Counts the failure if it was a silence, and tells whether more patience might have helped. */
  private boolean wasLeftInAHurry(IOException failure) {
    return failure instanceof SocketTimeoutException
        && silences.getAndIncrement() < MAX_HURRIED_FAILURES;
  }

  /** After wrong bytes the rest must not be fetched elsewhere, where no check would cover it. */
  private void throwIfFinal(IOException e) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw (InterruptedIOException) new InterruptedIOException("Read interrupted").initCause(e);
    }
    if (e instanceof Verdict && ((Verdict) e).kind() == Verdict.Kind.WRONG) {
      throw new ChecksumException(
          String.format(
              "%s of %s was rebuilt wrong: %s. Run DoubleR's verify on the file.",
              block.getBlock().getBlockName(), path, e.getMessage()),
          block.getStartOffset());
    }
  }

  /** One question, put to agents until one answers it. */
  private final class Search<T> {
    private final long start;
    private final long end;
    private final Want want;
    private final Receiver<T> receiver;

    /** Agents that are known to be well placed, and so may not redirect. */
    private final Deque<DatanodeInfo> chosen = new ArrayDeque<>();

    private final Deque<DatanodeInfo> others = new ArrayDeque<>();
    private final List<DatanodeInfo> heardOf = new ArrayList<>(knownNodes);
    private final Set<DatanodeInfo> failed = new HashSet<>();
    private boolean listFetched;
    private boolean lookedNear;
    private int allowedFailures = MAX_FAILURES;
    private Verdict lost;
    private IOException lastFailure;

    Search(long start, long end, Want want, Receiver<T> receiver) {
      this.start = start;
      this.end = end;
      this.want = want;
      this.receiver = receiver;
      DatanodeInfo last = lastAgent;
      if (last != null && !brokenAgents.contains(last)) {
        chosen.add(last);
      }
      askAFewOf(knownNodes);
    }

    private void askAFewOf(List<DatanodeInfo> holders) {
      agents.inOrderToAsk(holders).stream()
          .filter(node -> !failed.contains(node))
          .filter(node -> isPromising(node) && agents.missing().hasAgent(at(node)))
          .limit(MAX_KNOWN_NODES_ASKED)
          .forEach(others::add);
    }

    Optional<T> run() throws IOException {
      while (!inNoStripe && (hasNext() || findsOthersNear())) {
        boolean mayRedirect = chosen.isEmpty();
        DatanodeInfo agent = (mayRedirect ? others : chosen).remove();
        long beganMillis = Time.monotonicNow();
        try {
          T answer = ask(agent, mayRedirect);
          lastAgent = agent;
          return Optional.of(answer);
        } catch (IOException e) {
          throwIfFinal(e);
          if (e instanceof Verdict) {
            heed((Verdict) e, agent, mayRedirect);
          } else {
            suspects.failed(agent, beganMillis);
            learnFrom(e, agent);
          }
        }
      }
      if (lost != null && !inNoStripe) {
        throw asLost();
      }
      if (lastFailure != null && !inNoStripe) {
        LOG.warn("No agent could serve {}: {}", block.getBlock(), lastFailure.toString());
      }
      return Optional.empty();
    }

    private boolean hasNext() {
      if (failed.size() >= allowedFailures) {
        return false;
      }
      chosen.removeAll(failed);
      others.removeAll(failed);
      if (chosen.isEmpty() && others.isEmpty() && !listFetched) {
        listFetched = true;
        List<DatanodeInfo> listed = agents.inOrderToAsk(agents.listed(pool()));
        heardOf.addAll(listed);
        listed.stream().filter(this::isPromising).forEach(others::add);
        listed.stream().filter(node -> !isPromising(node)).forEach(others::add);
        others.removeAll(failed);
      }
      return !chosen.isEmpty() || !others.isEmpty();
    }

    /** The last resort. Behind a Router there may be no list, or only another nameservice's. */
    private boolean findsOthersNear() {
      if (lookedNear) {
        return false;
      }
      lookedNear = true;
      allowedFailures = failed.size() + MAX_KNOWN_NODES_ASKED;
      List<DatanodeInfo> near = agents.near(path, pool());
      heardOf.addAll(near);
      chosen.clear();
      others.clear();
      askAFewOf(near);
      return !others.isEmpty();
    }

    private String pool() {
      return block.getBlock().getBlockPoolId();
    }

    private boolean isPromising(DatanodeInfo node) {
      return !brokenAgents.contains(node)
          && !suspects.contains(node)
          && Stream.of(block.getLocations()).noneMatch(node::equals);
    }

    private T ask(DatanodeInfo agent, boolean mayRedirect) throws IOException {
      boolean isInAHurry = isInAHurry();
      Connection connection = agents.connect(at(agent), isInAHurry);
      try {
        List<String> avoided = new ArrayList<>();
        Stream.of(block.getLocations()).forEach(holder -> avoided.add(holder.getDatanodeUuid()));
        avoided.addAll(suspects.ids());
        String rack =
            agents.ownRack(connection.peer(), heardOf.stream().map(this::at).collect(toList()));
        RangeRequest request =
            new RangeRequest(at(agent), start, end, want, mayRedirect, rack, avoided);
        Call call = new Call(connection, at(agent));
        call.send(request);
        return receiver.receive(
            call,
            agent,
            call.awaitGrant(request, isInAHurry ? agents.hurriedMillis() : Integer.MAX_VALUE));
      } catch (IOException | RuntimeException | Error e) {
        connection.close();
        throw e;
      }
    }

    private void heed(Verdict verdict, DatanodeInfo agent, boolean mayRedirect) throws IOException {
      if (verdict.kind() == Verdict.Kind.NO_STRIPE) {
        inNoStripe = true;
      } else if (verdict.kind() == Verdict.Kind.ELSEWHERE && mayRedirect) {
        verdict.agents().stream().filter(this::isPromising).forEach(chosen::add);
        chosen.add(agent);
      } else {
        failed.add(agent);
      }
      if (verdict.kind() == Verdict.Kind.LOST) {
        // One agent alone may be cut off, or may have met the stripe just as it was replaced.
        boolean confirmed = lost != null;
        lost = verdict;
        if (confirmed) {
          throw asLost();
        }
      }
    }

    private void learnFrom(IOException failure, DatanodeInfo agent) {
      LOG.debug("The agent on {} did not serve {}", agent, block.getBlock(), failure);
      if (wasLeftInAHurry(failure)) {
        others.add(agent);
      } else {
        failed.add(agent);
      }
      if (failure instanceof Fault && ((Fault) failure).kind() == Fault.Kind.NO_AGENT) {
        agents.missing().add(at(agent));
      } else {
        lastFailure = failure;
      }
    }

    private BlockMissingException asLost() {
      String message =
          String.format(
              "%s is lost unless a DataNode returns: %s, at byte %d, cannot be rebuilt, since %s",
              path, block.getBlock().getBlockName(), block.getStartOffset(), lost.getMessage());
      return new BlockMissingException(path, message, block.getStartOffset());
    }

    private Replica at(DatanodeInfo agent) {
      return new Replica(0, block.getBlock(), agent, block.getBlockToken());
    }
  }
}
