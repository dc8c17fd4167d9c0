package org.doubler.raidnode;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenSecretManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.Time;
import org.doubler.control.Briefing;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Orders;
import org.doubler.control.Pass;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.control.SwitchRequest;
import org.doubler.hadoop.TokenIdentifiers;
import org.doubler.model.Fields;
import org.doubler.status.Vitals;

/** Answers agents and commands, on the NameNode's RPC handlers. It never waits for the monitor. */
final class Desk {
  private static final int REFILL_MILLIS = 10;

  private final Monitor monitor;
  private final Shared shared;

  Desk(Monitor monitor) {
    this.monitor = monitor;
    shared = monitor.shared;
  }

  /** The answer, or a {@link Refusal}. */
  Fields.Writable answer(String[] arguments) throws IOException {
    if (!monitor.isLoaded()) {
      throw new Refusal(Channel.LATER, "the RaidNode is reading its stripes");
    }
    String kind = arguments.length == 0 ? "" : arguments[0];
    if (kind.equals(Channel.FILES) && arguments.length == 2) {
      return files(Channel.decode(arguments[1], FilesRequest::readFrom));
    }
    if (kind.equals(Channel.POLL) && arguments.length == 3) {
      return poll(admit(arguments[1]), Channel.decode(arguments[2], Poll::readFrom));
    }
    if (kind.equals(Channel.POLL_2) && arguments.length == 4) {
      return brief(
          admit(arguments[1]),
          Channel.decode(arguments[2], Poll::readFrom),
          Channel.decode(arguments[3], DataInputStream::readBoolean));
    }
    if (kind.equals(Channel.VITALS) && arguments.length == 3) {
      hear(admit(arguments[1]), Channel.decode(arguments[2], Vitals::readFrom));
      return out -> {};
    }
    if (kind.equals(Channel.SWITCH) && arguments.length == 2) {
      return monitor.pauseSwitch.answer(Channel.decode(arguments[1], SwitchRequest::readFrom));
    }
    if (kind.equals(Channel.LOCATE) && arguments.length == 3) {
      String asker = admit(arguments[1]);
      return Location.answer(
          new Locator(shared).locate(Channel.decode(arguments[2], LocateRequest::readFrom), asker));
    }
    throw new Refusal(
        Channel.REFUSED, Channel.UNKNOWN_REQUEST + ": is the caller's DoubleR newer?");
  }

  private Fields.Writable files(FilesRequest request) throws IOException {
    if (!shared.agents.haveAllBeenHeard()) {
      throw new Refusal(
          Channel.LATER, "the RaidNode is waiting for DataNodes to report their links");
    }
    List<FileReport> reports = new FileActions(monitor, request).answer();
    return out -> Fields.writeList(out, reports);
  }

  private void hear(String nodeId, Vitals vitals) {
    NetworkTopology racks = shared.namespace.blocks.getDatanodeManager().getNetworkTopology();
    shared.vitals.hear(
        nodeId,
        shared.agents.descriptor(nodeId).getNetworkLocation(),
        vitals,
        rack -> rack.startsWith("/") && racks.getNode(rack) != null,
        Time.monotonicNow());
  }

  private Orders poll(String nodeId, Poll poll) throws Refusal {
    Session session = shared.agents.sessionFor(nodeId, poll.session());
    // A poll that timed out may still be running when it is repeated.
    synchronized (session) {
      return poll(session, poll);
    }
  }

  private Briefing brief(String nodeId, Poll poll, boolean agentIsPaused) throws Refusal {
    Session session = shared.agents.sessionFor(nodeId, poll.session());
    synchronized (session) {
      session.pollVersion = 2;
      session.isPaused = agentIsPaused;
      return new Briefing(poll(session, poll), shared.isPaused);
    }
  }

  private Orders poll(Session session, Poll poll) throws Refusal {
    if (session.id == poll.session()) {
      Optional<Orders> missed = session.missedBy(poll);
      if (missed.isPresent()) {
        return missed.get();
      }
      boolean hasNews = !poll.links().isEmpty() || !poll.outcomes().isEmpty() || !session.isSynced;
      if (hasNews && !monitor.hear(session, poll)) {
        throw new Refusal(Channel.LATER, "the RaidNode is busy");
      }
      poll.codes().forEach(shared.rules::learn);
    }
    return session.nextOrders(
        shared.rules.codesToDescribe(),
        shared.rules.bytesPerSecond(),
        pauseAfter(poll, monitor.pollPauseMillis()));
  }

  /**
   * The monitor fills a finished task's place only after this answer has gone. Tasks that share a
   * link end together, so the link would be idle for all of the usual pause.
   */
  static int pauseAfter(Poll poll, int usualMillis) {
    return poll.outcomes().isEmpty() ? usualMillis : Math.min(REFILL_MILLIS, usualMillis);
  }

  /** The ID of the DataNode that the caller has proved to be. Anyone can reach this handler. */
  private String admit(String text) throws IOException {
    Pass pass = Channel.decode(text, Pass::readFrom);
    DatanodeDescriptor node = shared.agents.descriptor(pass.nodeId());
    if (node == null || !node.isAlive()) {
      throw new Refusal(Channel.LATER, "that DataNode is not registered");
    }
    BlockTokenSecretManager keys = shared.namespace.blocks.getBlockTokenSecretManager();
    if (keys != null) {
      // Not by address too: behind NAT a node has several, and whoever has the keys is trusted.
      requireSigned(pass, keys);
    } else if (!node.getIpAddr().equals(Server.getRemoteAddress())) {
      // Without block tokens HDFS has no secret to go by.
      throw new Refusal(
          Channel.REFUSED,
          "the call is from "
              + Server.getRemoteAddress()
              + ", which is not the address that the DataNode registered from");
    }
    return pass.nodeId();
  }

  private void requireSigned(Pass pass, BlockTokenSecretManager keys) throws Refusal {
    ExtendedBlock block = new ExtendedBlock(shared.namespace.pool(), Pass.BLOCK_ID);
    if (!isSigned(pass, keys, block)) {
      Token<BlockTokenIdentifier> token =
          keys.generateToken(
              pass.nodeId(),
              block,
              EnumSet.of(AccessMode.COPY),
              StorageType.EMPTY_ARRAY,
              new String[0]);
      throw new Refusal(
          Channel.CHALLENGED,
          Channel.encode(new Pass(pass.nodeId(), token.getIdentifier(), new byte[0])));
    }
  }

  private static boolean isSigned(Pass pass, BlockTokenSecretManager keys, ExtendedBlock block) {
    try {
      TokenIdentifiers.requireSafeToParse(pass.token().getIdentifier());
      keys.checkAccess(pass.token(), pass.nodeId(), block, AccessMode.COPY);
      return true;
    } catch (IOException | RuntimeException unsigned) {
      return false;
    }
  }
}
