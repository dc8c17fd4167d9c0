package org.doubler.raid.reads;

import static org.doubler.raid.reads.ColdFiles.BLOCK;
import static org.doubler.raid.reads.ColdFiles.STRIP;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.token.Token;
import org.doubler.control.Channel;
import org.doubler.control.Line;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Orders;
import org.doubler.control.Pass;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.engine.Code;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Host;
import org.doubler.lab.RaidStripe;
import org.doubler.model.Place;
import org.doubler.model.Step;
import org.doubler.raid.Home;
import org.doubler.wire.Call;
import org.doubler.wire.Fault;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.RangeRequest.Want;
import org.doubler.wire.Replica;
import org.doubler.wire.StepRequest;
import org.doubler.wire.Window;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** A user may read one short file, whose stripe also holds a longer one that is not theirs. */
abstract class AccessCases {
  private final ColdFiles cold;
  private final Content own;
  private final Content secret;
  private final Client user;
  private final DistributedFileSystem fs;
  private final LocatedBlock ownBlock;
  private final ExtendedBlock secretBlock;
  private final DatanodeInfo secretsHolder;
  private final Caller caller;

  AccessCases(ColdFiles cold) throws IOException {
    this.cold = cold;
    own = cold.small.get(0);
    secret = cold.small.get(3);
    cold.lab.admin().setPermission(new Path(secret.path()), new FsPermission("600"));
    user = cold.reader().as("guest");
    fs = user.connect();
    caller = new Caller(fs.getClient());
    ownBlock = fs.getClient().getLocatedBlocks(own.path(), 0).get(0);
    LocatedBlock located = cold.lab.admin().getClient().getLocatedBlocks(secret.path(), 0).get(0);
    secretBlock = located.getBlock();
    secretsHolder = located.getLocations()[0];
  }

  private Replica withOwnToken(ExtendedBlock block, DatanodeInfo node) {
    return new Replica(0, block, node, ownBlock.getBlockToken());
  }

  private static void assertDenied(Executable request) {
    Fault fault = assertThrows(Fault.class, request);
    assertEquals(Fault.Kind.DENIED, fault.kind(), fault.getMessage());
  }

  @Test
  void theUsersOwnFileIsRebuiltAndNothingMoreArrives() throws IOException {
    assertEquals(cold.stripeOf(cold.block(own, 0)).id(), cold.stripeOf(cold.block(secret, 0)).id());
    assertThrows(AccessControlException.class, () -> secret.verify(fs));
    cold.cutOff(cold.holder(own, 0));
    long received =
        cold.trafficOf(() -> own.verify(fs))
            .bytes((from, to) -> to.equals(Host.clientIn(Host.NO_RACK)));
    assertTrue(own.length() < received && received < own.length() + 2000, received + " bytes");
  }

  @Test
  void parityCannotBeOpenedListedOrAskedFor() throws IOException {
    RaidStripe stripe = cold.stripeOf(cold.block(own, 0));
    Path parity = new Path(stripe.path());
    Path byInode = new Path("/.reserved/.inodes/" + stripe.id());
    for (Executable attempt :
        Arrays.<Executable>asList(
            () -> fs.open(parity),
            () -> fs.open(byInode),
            () -> fs.getFileChecksum(parity),
            () -> fs.getXAttrs(byInode),
            () -> fs.listStatus(new Path(Home.STRIPES)),
            () -> fs.listStatus(new Path(Home.DRAFTS)))) {
      assertThrows(AccessControlException.class, attempt);
    }
    ExtendedBlock block = stripe.parity().get(0).block().block();
    assertDenied(() -> caller.read(withOwnToken(block, secretsHolder), 0, 1, Want.BYTES));
  }

  @Test
  void aMatesBlockNeedsItsOwnToken() {
    Token<BlockTokenIdentifier> none = new Token<>();
    for (Want want : Want.values()) {
      assertDenied(() -> caller.read(withOwnToken(secretBlock, secretsHolder), 0, 1, want));
      assertDenied(() -> caller.read(new Replica(0, secretBlock, secretsHolder, none), 0, 1, want));
    }
  }

  /** Past its end a member is zeros to the code, but only an agent can know where the end is. */
  @Test
  void aRangeEndsWithTheUsersOwnBlock() throws IOException {
    ExtendedBlock stretched = new ExtendedBlock(ownBlock.getBlock());
    stretched.setNumBytes(BLOCK);
    Replica claimed = withOwnToken(stretched, secretsHolder);
    for (Want want : Want.values()) {
      Caller.assertInNoStripe(() -> caller.read(claimed, 0, STRIP, want));
      Caller.assertInNoStripe(() -> caller.read(claimed, STRIP, BLOCK, want));
    }
    Replica honest = withOwnToken(ownBlock.getBlock(), secretsHolder);
    assertArrayEquals(
        own.bytes(9, STRIP - 10), caller.read(honest, 9, 10, Want.BYTES_TO_STRIP_END));
    assertThrows(Fault.class, () -> caller.read(honest, 0, STRIP, Want.BYTES));
  }

  /** Not even for the user's own block: a link outlives a truncate and a delete. */
  @Test
  void aClientsTokenOpensNoLink() throws IOException {
    Replica mine = withOwnToken(ownBlock.getBlock(), ownBlock.getLocations()[0]);
    for (Replica link : Arrays.asList(mine, withOwnToken(secretBlock, secretsHolder))) {
      try (Call call = caller.call(link)) {
        call.send(new LinkRequest(link, 0, 1));
        assertDenied(call::awaitReady);
      }
      try (Call call = caller.call(link)) {
        call.sendLinked(stepThatSums(link));
        assertDenied(call::awaitReady);
      }
    }
  }

  private static StepRequest stepThatSums(Replica link) throws IOException {
    Place held = Place.held("/far", true);
    Step decode =
        Code.named("XOR(3,2,3)")
            .plan(Arrays.asList(held, held, Place.LOST), new int[] {2}, "/near", 0)
            .runs()
            .get(0);
    Replica again = new Replica(1, link.block(), link.node(), link.token());
    return StepRequest.atTarget(decode, Arrays.asList(link, again), new Window(0, 1, 1, 1), 60_000)
        .upstream(decode.inputs().get(0));
  }

  @Test
  void theRaidNodeTellsOnlyDataNodesWhereAStripeIs() throws IOException {
    Line line = user.line();
    String node = secretsHolder.getDatanodeUuid();
    LocateRequest locate = new LocateRequest(ownBlock.getBlock().getLocalBlock(), "/rack1");
    Poll poll =
        new Poll(
            0, 0, Collections.emptyList(), true, Collections.emptyList(), Collections.emptyList());
    Function<Pass, List<Refusal>> refusals =
        pass ->
            Arrays.asList(
                assertThrows(
                    Refusal.class,
                    () -> line.call(Location::readAnswer, Channel.LOCATE, pass, locate)),
                assertThrows(
                    Refusal.class, () -> line.call(Orders::readFrom, Channel.POLL, pass, poll)));

    String challenge = refusals.apply(Pass.unsigned(node)).get(0).getMessage();
    Pass echoed = Channel.decode(challenge, Pass::readFrom);
    Token<BlockTokenIdentifier> token = ownBlock.getBlockToken();
    for (Pass pass :
        Arrays.asList(
            Pass.unsigned(node),
            echoed,
            new Pass(node, echoed.token().getIdentifier(), token.getPassword()),
            new Pass(node, token.getIdentifier(), token.getPassword()))) {
      refusals.apply(pass).forEach(refusal -> assertEquals(Channel.CHALLENGED, refusal.code()));
    }
  }
}
