package org.doubler.security;

import static org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode.COPY;
import static org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode.READ;
import static org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.doubler.engine.Code;
import org.doubler.lab.Lab;
import org.doubler.model.Place;
import org.doubler.model.Step;
import org.doubler.repair.RemoteReplica;
import org.doubler.wire.Call;
import org.doubler.wire.Connections;
import org.doubler.wire.Destination;
import org.doubler.wire.Fault;
import org.doubler.wire.FingerprintRequest;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.RangeRequest;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.RebuildRequest;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Stripe;
import org.doubler.wire.Window;
import org.junit.jupiter.api.Test;

/** Each kind of request is served with good tokens, and refused if any one of them is bad. */
abstract class TokenCases {
  private static final Duration VALID = Duration.ofHours(1);
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final int STRIP = 4096;

  private final DFSClient client;
  private final List<LocatedBlock> members;

  /** Sends a request about these replicas, and takes all of the answer. */
  private interface Request {
    void send(List<Replica> replicas) throws IOException;
  }

  TokenCases(Lab lab, List<LocatedBlock> members) {
    client = lab.admin().getClient();
    this.members = members;
  }

  private Replica member(int index, AccessMode... modes) throws IOException {
    return signed(index, members.get(index).getBlock(), modes);
  }

  private Replica signed(int index, ExtendedBlock block, AccessMode... modes) throws IOException {
    return new Replica(
        index,
        block,
        members.get(index).getLocations()[0],
        BlockKeys.sign("caller", block, EnumSet.copyOf(Arrays.asList(modes)), VALID));
  }

  private Map<String, Token<BlockTokenIdentifier>> badTokensFor(Replica good) throws IOException {
    ExtendedBlock block = good.block();
    EnumSet<AccessMode> modes = good.token().decodeIdentifier().getAccessModes();
    Map<String, Token<BlockTokenIdentifier>> bad = new LinkedHashMap<>();
    bad.put("missing", new Token<>());
    bad.put("expired", BlockKeys.sign("caller", block, modes, VALID.negated()));
    bad.put("another block's", BlockKeys.sign("caller", members.get(3).getBlock(), modes, VALID));
    bad.put(
        "another pool's",
        BlockKeys.sign("caller", new ExtendedBlock("other", block.getLocalBlock()), modes, VALID));
    for (AccessMode mode : modes) {
      bad.put(
          "without " + mode,
          BlockKeys.sign("caller", block, EnumSet.complementOf(EnumSet.of(mode)), VALID));
    }
    Token<BlockTokenIdentifier> forged = new Token<>(good.token());
    forged.setPassword(new byte[forged.getPassword().length]);
    bad.put("forged", forged);
    return bad;
  }

  private static Replica with(Token<BlockTokenIdentifier> token, Replica replica) {
    return new Replica(replica.index(), replica.block(), replica.node(), token);
  }

  private void assertNeedsEveryToken(Request request, Replica... good) throws IOException {
    for (Replica spoilt : good) {
      badTokensFor(spoilt)
          .forEach(
              (flaw, token) -> {
                List<Replica> offered = new ArrayList<>(Arrays.asList(good));
                offered.set(offered.indexOf(spoilt), with(token, spoilt));
                Fault fault = assertThrows(Fault.class, () -> request.send(offered), flaw);
                assertEquals(Fault.Kind.DENIED, fault.kind(), flaw + ": " + fault);
                assertEquals(spoilt.index(), fault.block(), flaw);
              });
    }
    request.send(Arrays.asList(good));
  }

  private Peer dial(Replica to) throws IOException {
    return client.newConnectedPeer(
        NetUtils.createSocketAddr(to.node().getXferAddr()), to.token(), to.node());
  }

  private Call call(Replica agent) throws IOException {
    return new Call(dial(agent), agent);
  }

  /** Has the holder of one of two replicas add them up, with the other's as its helper. */
  private void sum(List<Replica> two, boolean linked) throws IOException {
    Place held = Place.held("/far", true);
    Step decode =
        Code.named("XOR(3,2,3)")
            .plan(Arrays.asList(held, held, Place.LOST), new int[] {2}, "/near", 0)
            .runs()
            .get(0);
    StepRequest request =
        StepRequest.atTarget(decode, two, new Window(0, STRIP, 1, STRIP), TIMEOUT_MILLIS)
            .upstream(decode.inputs().get(0));
    try (Call call = call(request.host())) {
      if (linked) {
        call.sendLinked(request);
      } else {
        call.send(request);
      }
      call.awaitReady();
      call.receiveStrip(ByteBuffer.allocate(STRIP));
    }
  }

  @Test
  void aStepAtARelayer() throws IOException {
    assertNeedsEveryToken(two -> sum(two, false), member(0, READ), member(1, READ));
  }

  @Test
  void aLinkedStepAtARelayer() throws IOException {
    assertNeedsEveryToken(two -> sum(two, true), member(0, READ, COPY), member(1, READ, COPY));
  }

  @Test
  void aReadOfAReplicaAtAHelper() throws IOException {
    Connections connections =
        new Connections(
            (to, timeout) -> dial(to), client.getClientContext().getPeerCache(), TIMEOUT_MILLIS);
    Replica good = member(1, READ);
    badTokensFor(good)
        .forEach(
            (flaw, token) ->
                assertThrows(
                    IOException.class,
                    () ->
                        RemoteReplica.open(connections, with(token, good), 0, STRIP, TIMEOUT_MILLIS)
                            .close(),
                    flaw));
    RemoteReplica.open(connections, good, 0, STRIP, TIMEOUT_MILLIS).close();
  }

  @Test
  void aReadOfALinkAtAHelper() throws IOException {
    assertNeedsEveryToken(
        one -> {
          try (Call call = call(one.get(0))) {
            call.send(new LinkRequest(one.get(0), 0, STRIP));
            call.awaitReady();
          }
        },
        member(1, READ, COPY));
  }

  @Test
  void aCheckOfALinkAtAHelper() throws IOException {
    assertNeedsEveryToken(
        one -> {
          try (Call call = call(one.get(0))) {
            call.sendCheck(new LinkRequest(one.get(0), 0, STRIP));
            call.awaitDone();
          }
        },
        member(1, READ, COPY));
  }

  private void fingerprint(Replica replica, boolean isLink) throws IOException {
    FingerprintRequest request = new FingerprintRequest(replica, isLink, 1, 1, STRIP);
    try (Call call = call(replica)) {
      call.send(request);
      call.awaitFingerprint(request);
    }
  }

  @Test
  void aFingerprintAtAHelper() throws IOException {
    assertNeedsEveryToken(one -> fingerprint(one.get(0), false), member(1, READ));
    assertNeedsEveryToken(one -> fingerprint(one.get(0), true), member(1, READ, COPY));
  }

  @Test
  void aDegradedRead() throws IOException {
    assertNeedsEveryToken(
        one -> {
          RangeRequest request =
              new RangeRequest(
                  one.get(0), 0, STRIP, Want.DIGEST, false, "/near", Collections.emptyList());
          try (Call call = call(one.get(0))) {
            call.send(request);
            call.awaitGrant(request);
            call.awaitDigest();
          }
        },
        member(0, READ));
  }

  @Test
  void aRebuildAtATarget() throws IOException {
    ExtendedBlock model = members.get(2).getBlock();
    ExtendedBlock ofNoFile =
        new ExtendedBlock(
            model.getBlockPoolId(), 1, model.getNumBytes(), model.getGenerationStamp());
    long[] lengths = {GuardsTest.BLOCK, GuardsTest.BLOCK, GuardsTest.BLOCK};
    assertNeedsEveryToken(
        three -> {
          try (Call call = call(three.get(2))) {
            call.send(
                new RebuildRequest(
                    new Stripe(0, "XOR(3,2,3)", STRIP, lengths, three.subList(0, 2)),
                    Collections.singletonList(new Destination(three.get(2), StorageType.DISK, "")),
                    TIMEOUT_MILLIS));
            call.awaitDone();
          }
        },
        member(0, READ),
        member(1, READ),
        signed(2, ofNoFile, WRITE));
  }
}
