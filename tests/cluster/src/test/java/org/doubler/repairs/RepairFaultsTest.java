package org.doubler.repairs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Await;
import org.doubler.lab.Counters;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Replica;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Bytes are damaged or cut off during a repair. */
class RepairFaultsTest extends OneLostBlock {
  RepairFaultsTest() throws IOException {
    super("2m");
  }

  @Test
  @Tag("every-hadoop")
  void aByteFlippedBetweenRelayerAndTargetIsNeverStored() throws IOException {
    Host relayer = inRole(Role.RELAYER).node().host();
    Fault flip =
        lab.network().flipByte(ACROSS_RACKS.and((from, to) -> from.equals(relayer)), STRIP);
    Recovery.from(lab, lost.node()).assertLayered();
    assertTrue(flip.hasStruck());
  }

  @Test
  void aByteFlippedInAPlanOnItsWayIsNeverUsed() throws IOException {
    Host relayer = inRole(Role.RELAYER).node().host();
    int firstCoefficient = 46;
    Fault flip =
        lab.network()
            .flipByte(ACROSS_RACKS.and((from, to) -> to.equals(relayer)), firstCoefficient);
    Recovery.from(lab, lost.node()).assertLayered();
    assertTrue(flip.hasStruck());
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aCutNodeIsPlannedAroundWithoutStartingAgain(Role role) throws IOException {
    Host helper = inRole(role).node().host();
    Fault cut = lab.network().cut((from, to) -> from.equals(helper), 5 * STRIP + STRIP / 2);
    Recovery recovery = Recovery.from(lab, lost.node()).assertLayered();
    assertTrue(cut.hasStruck());
    assertTrue(recovery.agents().total("CrossRackBytes") <= 2 * (Lab.BLOCK_BYTES + STRIP));
  }

  @ParameterizedTest
  @CsvSource({
    "RELAYER,flip",
    "RELAYER,truncate",
    "RELAYERS_HELPER,flip",
    "RELAYERS_HELPER,truncate",
    "TARGETS_HELPER,flip"
  })
  void aDamagedReplicaCountsAsLost(Role role, String damage) throws IOException {
    Replica damaged = inRole(role);
    try (RandomAccessFile stored = new RandomAccessFile(damaged.blockFile().toFile(), "rw")) {
      if (damage.equals("truncate")) {
        stored.setLength(3 * STRIP);
      } else {
        stored.seek(3 * STRIP);
        int original = stored.read();
        stored.seek(3 * STRIP);
        stored.write(~original);
      }
    }

    Counters before = lab.agentCounters();
    lab.lose(lost.node());
    Await.until(
        "block 0 to be rebuilt",
        () -> firstGroupOf(file).replicas().stream().anyMatch(replica -> replica.index() == 0));
    assertTrue(firstGroupOf(file).replica(0).isIdenticalTo(lost));
    assertEquals(0, lab.agentCounters().since(before).total("Fallbacks"));
    // Hadoop's READ_BLOCK just hangs up on a short file, which proves nothing against the replica.
    if (damage.equals("flip") || role == Role.RELAYER) {
      Await.until(
          "the corrupt block to be reported and rebuilt too",
          () -> lab.agentCounters().since(before).total("BlocksRebuilt") == 2);
    }
    file.verify(lab.client().install(Install.ABSENT).connect());
  }
}
