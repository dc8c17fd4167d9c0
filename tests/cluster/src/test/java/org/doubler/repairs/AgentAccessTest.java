package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Node;
import org.doubler.model.Input;
import org.doubler.model.Step;
import org.doubler.striped.BlockGroups;
import org.doubler.wire.Call;
import org.doubler.wire.Destination;
import org.doubler.wire.Fault;
import org.doubler.wire.Protocol;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Window;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A client asks a relayer directly, with the tokens that the NameNode gave it or with others. */
@Tag("every-hadoop")
class AgentAccessTest extends SharedLab {
  private static final int TIMEOUT_MILLIS = 120_000;
  private static final int STRIP = 4096;

  private final List<Replica> replicas = new ArrayList<>();
  private Content file;
  private BlockGroup group;
  private LocatedStripedBlock located;
  private DFSClient client;
  private Step decode;
  private Input relay;

  AgentAccessTest() throws IOException {
    super("2m");
  }

  @BeforeEach
  void planForBlock0() throws IOException {
    file = lab.write("/file", RS_6_3, ROW);
    group = firstGroupOf(file);
    client = lab.client().connect().getClient();
    located = (LocatedStripedBlock) client.getLocatedBlocks(file.path(), 0).get(0);
    replicas.clear();
    for (int i = 0; i < 9; i++) {
      int index = located.getBlockIndices()[i];
      DatanodeInfo node = located.getLocations()[i];
      replicas.add(
          new Replica(index, group.replica(index).block(), node, located.getBlockTokens()[i]));
    }
    replicas.sort((a, b) -> a.index() - b.index());
    decode = decodeOfBlock0(group);
    relay = relayOf(decode);
  }

  private Call call(Replica agent) throws IOException {
    return new Call(
        client.newConnectedPeer(
            NetUtils.createSocketAddr(agent.node().getXferAddr()), agent.token(), agent.node()),
        agent);
  }

  private Call startRelayer(UnaryOperator<Replica> change) throws IOException {
    List<Replica> offered = new ArrayList<>(replicas);
    offered.replaceAll(change);
    Window window = new Window(0, STRIP, 1, STRIP);
    StepRequest request =
        StepRequest.atTarget(decode, offered, window, TIMEOUT_MILLIS).upstream(relay);
    Call call = call(request.host());
    call.send(request);
    return call;
  }

  private static void finish(Call started) throws IOException {
    try (Call call = started) {
      call.awaitReady();
      call.receiveStrip(ByteBuffer.allocate(STRIP));
    }
  }

  private void askRelayer(UnaryOperator<Replica> change) throws IOException {
    finish(startRelayer(change));
  }

  private static Replica withToken(Replica replica, Token<BlockTokenIdentifier> token) {
    return new Replica(replica.index(), replica.block(), replica.node(), token);
  }

  @Test
  void everyBlockOfAStepNeedsItsOwnToken() throws IOException {
    askRelayer(UnaryOperator.identity());
    assertEquals(3, relay.step().inputs().size());
    for (Input input : relay.step().inputs()) {
      Token<BlockTokenIdentifier> forged = new Token<>(replicas.get(input.block()).token());
      forged.setPassword(new byte[forged.getPassword().length]);
      for (Token<BlockTokenIdentifier> bad :
          Arrays.asList(new Token<BlockTokenIdentifier>(), replicas.get(0).token(), forged)) {
        Fault fault =
            assertThrows(
                Fault.class,
                () -> askRelayer(r -> r.index() == input.block() ? withToken(r, bad) : r));
        assertEquals(Fault.Kind.DENIED, fault.kind(), fault.getMessage());
        assertEquals(input.block(), fault.block());
      }
    }
  }

  @Test
  void aReadersTokenStoresNothing() throws IOException {
    Replica holder = replicas.get(1);
    Replica block0 =
        new Replica(0, replicas.get(0).block(), holder.node(), replicas.get(0).token());
    RebuildRequest request =
        new RebuildRequest(
            BlockGroups.stripe(group.policy(), located.getBlock(), replicas.subList(1, 9)),
            Collections.singletonList(new Destination(block0, StorageType.DISK, "any")),
            TIMEOUT_MILLIS);
    try (Call call = call(block0)) {
      call.send(request);
      assertEquals(Fault.Kind.DENIED, assertThrows(Fault.class, call::awaitDone).kind());
    }
    assertFalse(
        Files.exists(group.replica(1).blockFile().resolveSibling(block0.block().getBlockName())));
  }

  @Test
  void pastItsLimitAnAgentRefusesAtOnceAndThenServesAgain() throws IOException {
    Node relayer = group.replica(relay.block()).node();
    Counters before = relayer.agentCounters();
    List<Call> running = new ArrayList<>();
    lab.network().stall((from, to) -> from.rack() == to.rack(), 0);
    while (running.size() < 64) {
      running.add(startRelayer(UnaryOperator.identity()));
    }
    Await.until("64 steps", () -> relayer.agentCounters().since(before).total("StepsServed") == 64);

    Fault fault = assertThrows(Fault.class, () -> askRelayer(UnaryOperator.identity()));
    assertEquals(Fault.Kind.REFUSED, fault.kind());
    assertTrue(fault.getMessage().contains("limit of 64 requests"), fault.getMessage());

    lab.network().releaseFaults();
    for (Call call : running) {
      finish(call);
    }
    askRelayer(UnaryOperator.identity());
  }

  @Test
  void rubbishAfterTheMagicNumberLeavesTheDataNodeServing() throws IOException {
    Random random = new Random(5);
    DatanodeInfo node = replicas.get(relay.block()).node();
    for (int i = 0; i < 50; i++) {
      byte[] rubbish = new byte[2 + random.nextInt(100)];
      random.nextBytes(rubbish);
      ByteBuffer.wrap(rubbish).putShort((short) Protocol.MAGIC);
      try (Socket socket = new Socket(node.getIpAddr(), node.getXferPort())) {
        socket.getOutputStream().write(rubbish);
      }
    }
    askRelayer(UnaryOperator.identity());
    file.verify(lab.admin());
  }
}
