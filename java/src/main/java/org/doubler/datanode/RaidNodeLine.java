package org.doubler.datanode;

import static java.util.stream.Collectors.toList;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.security.PrivilegedExceptionAction;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.SecurityUtil;
import org.apache.hadoop.util.Time;
import org.doubler.config.Settings;
import org.doubler.control.Briefing;
import org.doubler.control.Channel;
import org.doubler.control.Line;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Orders;
import org.doubler.control.Pass;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.hadoop.ActiveNameNode;
import org.doubler.hadoop.TokenIdentifiers;
import org.doubler.model.Fields;
import org.doubler.status.Vitals;

/** An agent's calls to the RaidNode of one block pool, as the DataNode that it is. */
final class RaidNodeLine implements Closeable {
  private static final int ADDRESSES_KEPT_MILLIS = 60_000;

  /** Half of the time for which a new RaidNode waits for an agent. */
  private static final int TIMEOUT_HEARTBEATS = 10;

  private static final int MIN_TIMEOUT_MILLIS = 10_000;

  private final DataNode dataNode;
  private final ActiveNameNode active;
  private final String pool;
  private final Line line;
  private volatile Pass pass;
  private List<InetSocketAddress> nameNodes = Collections.emptyList();
  private long listedAtMillis;

  /** The session that a RaidNode gave which knows only the first form of poll, or 0. */
  private long oldSession;

  RaidNodeLine(DataNode dataNode, String pool, ActiveNameNode active) throws IOException {
    this.active = active;
    this.dataNode = dataNode;
    this.pool = pool;
    pass = Pass.unsigned(dataNode.getDatanodeUuid());
    long timeoutMillis =
        Math.max(
            MIN_TIMEOUT_MILLIS, TIMEOUT_HEARTBEATS * Settings.heartbeatMillis(dataNode.getConf()));
    line =
        SecurityUtil.doAsLoginUser(
            (PrivilegedExceptionAction<Line>)
                () -> new Line(dataNode.getConf(), this::candidates, timeoutMillis));
  }

  /** A NameNode that has been deposed, and has not noticed, would answer for ever. */
  List<InetSocketAddress> candidates() {
    try {
      return active.of(pool).map(Collections::singletonList).orElseGet(this::nameNodes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The very addresses that the DataNode sends its heartbeats to. */
  private synchronized List<InetSocketAddress> nameNodes() {
    // Seldom, since Hadoop logs a warning at each call while any other pool is unregistered.
    if (nameNodes.isEmpty() || Time.monotonicNow() - listedAtMillis > ADDRESSES_KEPT_MILLIS) {
      listedAtMillis = Time.monotonicNow();
      nameNodes =
          dataNode.getBPServiceActorInfoMap().stream()
              .filter(actor -> pool.equals(actor.get("BlockPoolID")))
              .map(actor -> NetUtils.createSocketAddr(actor.get("NamenodeAddress")))
              .collect(toList());
    }
    return nameNodes;
  }

  /** An upgraded RaidNode begins a new session, and so is offered the second form again. */
  Briefing poll(Poll poll, boolean isPaused) throws IOException {
    boolean isKnownOld = oldSession != 0 && oldSession == poll.session();
    if (!isKnownOld) {
      try {
        return call(Briefing::readFrom, Channel.POLL_2, poll, out -> out.writeBoolean(isPaused));
      } catch (Refusal refusal) {
        if (!Channel.isUnknownRequest(refusal)) {
          throw refusal;
        }
      }
    }
    Orders orders = call(Orders::readFrom, Channel.POLL, poll);
    oldSession = isKnownOld ? oldSession : orders.session();
    return new Briefing(orders, false);
  }

  void report(Vitals vitals) throws IOException {
    call(in -> null, Channel.VITALS, vitals);
  }

  /** Empty unless a file has the block now, and a stripe has it too. */
  Optional<Location> locate(LocateRequest request) throws IOException {
    return call(Location::readAnswer, Channel.LOCATE, request);
  }

  private <T> T call(Fields.Reader<T> answer, String kind, Fields.Writable... request)
      throws IOException {
    try {
      return line.call(answer, kind, withPass(request));
    } catch (Refusal refusal) {
      if (refusal.code() != Channel.CHALLENGED) {
        throw refusal;
      }
      pass = sign(Channel.decode(refusal.getMessage(), Pass::readFrom));
      return line.call(answer, kind, withPass(request));
    }
  }

  private Fields.Writable[] withPass(Fields.Writable[] request) {
    return Stream.concat(Stream.of(pass), Arrays.stream(request)).toArray(Fields.Writable[]::new);
  }

  /** Signs nothing but a pass, or whoever posed as a NameNode could have any token signed. */
  private Pass sign(Pass challenge) throws IOException {
    byte[] bytes = challenge.token().getIdentifier();
    TokenIdentifiers.requireSafeToParse(bytes);
    BlockTokenIdentifier identifier = new BlockTokenIdentifier();
    identifier.readFields(new DataInputStream(new ByteArrayInputStream(bytes)));
    Fields.require(
        identifier.getBlockId() == Pass.BLOCK_ID
            && pool.equals(identifier.getBlockPoolId())
            && dataNode.getDatanodeUuid().equals(identifier.getUserId()),
        "the NameNode's challenge is not this node's pass");
    byte[] password = dataNode.getBlockPoolTokenSecretManager().retrievePassword(identifier);
    return new Pass(dataNode.getDatanodeUuid(), bytes, password);
  }

  @Override
  public void close() {
    line.close();
  }
}
