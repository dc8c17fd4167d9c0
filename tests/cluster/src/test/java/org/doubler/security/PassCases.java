package org.doubler.security;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.security.token.Token;
import org.doubler.control.Briefing;
import org.doubler.control.Channel;
import org.doubler.control.Line;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Orders;
import org.doubler.control.Pass;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Only a holder of the block keys speaks to the RaidNode for a DataNode. */
abstract class PassCases {
  private static final Duration VALID = Duration.ofHours(1);

  private final ExtendedBlock block;
  private final String ownId;
  private final String otherId;
  private final Line fromOwnNode;

  PassCases(Lab lab, List<LocatedBlock> members) throws IOException {
    DatanodeInfo own = members.get(0).getLocations()[0];
    block = members.get(0).getBlock();
    ownId = own.getDatanodeUuid();
    otherId = members.get(1).getLocations()[0].getDatanodeUuid();
    fromOwnNode = lab.client().set("lab.host.address", own.getIpAddr()).line();
  }

  private Pass pass(String shownAs, String signedFor, Duration lifetime) throws IOException {
    ExtendedBlock none = new ExtendedBlock(block.getBlockPoolId(), Pass.BLOCK_ID);
    Token<BlockTokenIdentifier> token =
        BlockKeys.sign(signedFor, none, EnumSet.of(AccessMode.COPY), lifetime);
    return new Pass(shownAs, token.getIdentifier(), token.getPassword());
  }

  private Optional<Location> locate(Pass pass) throws IOException {
    return fromOwnNode.call(
        Location::readAnswer,
        Channel.LOCATE,
        pass,
        new LocateRequest(block.getLocalBlock(), "/near"));
  }

  private void assertRefused(int code, Pass pass) {
    Poll poll =
        new Poll(
            0, 0, Collections.emptyList(), true, Collections.emptyList(), Collections.emptyList());
    for (Executable call :
        Arrays.<Executable>asList(
            () -> locate(pass),
            () -> fromOwnNode.call(Orders::readFrom, Channel.POLL, pass, poll),
            () ->
                fromOwnNode.call(
                    Briefing::readFrom,
                    Channel.POLL_2,
                    pass,
                    poll,
                    out -> out.writeBoolean(false)))) {
      assertEquals(code, assertThrows(Refusal.class, call).code());
    }
  }

  @Test
  void aNodesOwnPassIsAccepted() throws IOException {
    assertTrue(locate(pass(ownId, ownId, VALID)).isPresent());
  }

  @Test
  void beingOnTheNodeIsNotEnough() throws IOException {
    assertRefused(Channel.CHALLENGED, Pass.unsigned(ownId));
    assertRefused(Channel.CHALLENGED, pass(ownId, ownId, VALID.negated()));
    assertRefused(Channel.CHALLENGED, pass(ownId, otherId, VALID));
  }

  @Test
  void aPassServesItsOwnNodeAloneFromAnyAddress() throws IOException {
    assertRefused(Channel.CHALLENGED, pass(otherId, ownId, VALID));
    assertTrue(locate(pass(otherId, otherId, VALID)).isPresent());
  }
}
