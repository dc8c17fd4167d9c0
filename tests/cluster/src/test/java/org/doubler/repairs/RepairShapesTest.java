package org.doubler.repairs;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Fault;
import org.doubler.lab.Host;
import org.doubler.lab.Install;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Groups of every shape come back identical, checksum files included. */
class RepairShapesTest extends SharedLab {
  RepairShapesTest() throws IOException {
    super("2m");
  }

  @Test
  void shortGroupsAreRebuiltAndCanThenHelp() throws IOException {
    int strip = 256 << 10;
    List<Content> files = new ArrayList<>();
    for (int edge : new int[] {1, strip, CELL, 3 * CELL, ROW, GROUP}) {
      for (int length = edge - 1; length <= edge + 1; length++) {
        files.add(lab.write("/" + length, RS_6_3, length));
      }
    }
    Recovery.from(lab, lab.node(1, 1)).assertLayered();
    Recovery.from(lab, lab.node(2, 1)).assertLayered();
    Recovery.from(lab, lab.node(3, 1)).assertLayered();

    DistributedFileSystem stock = lab.client().install(Install.ABSENT).connect();
    for (Content file : files) {
      file.verify(stock);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rs,6,3,1024,CRC32,4096",
    "rs,6,3,1024,NULL,512",
    "rs,6,3,1024,CRC32C,1048576",
    "rs,4,2,300,CRC32C,100",
    "rs,5,4,64,CRC32C,8",
    "xor,2,1,1024,CRC32C,512"
  })
  void anyPolicyChecksumAndChunkSize(
      String codec, int k, int parity, int cellKib, String checksum, int chunkBytes)
      throws IOException {
    ErasureCodingPolicy policy =
        new ErasureCodingPolicy(new ECSchema(codec, k, parity), cellKib << 10);
    lab.admin().addErasureCodingPolicies(new ErasureCodingPolicy[] {policy});
    lab.stripe("/folder", policy.getName());
    Content file = new Content("/folder/file", 3L * k * policy.getCellSize() + 12_345);
    file.writeTo(
        lab.client()
            .set("dfs.checksum.type", checksum)
            .set("dfs.bytes-per-checksum", chunkBytes)
            .set("dfs.blocksize", 16 * policy.getCellSize())
            .connect());
    lab.awaitHealthy();

    // The longest block, which ends inside a chunk.
    Recovery.from(lab, firstGroupOf(file).replica(0).node()).assertLayered();
  }

  @Test
  void aCodecThatTheEngineLacksIsLeftToHadoop() throws IOException {
    Content file = lab.write("/legacy", "RS-LEGACY-6-3-1024k", ROW);
    Recovery recovery = Recovery.from(lab, firstGroupOf(file).replica(7).node());
    assertEquals(1, recovery.agents().total("Fallbacks"));
    assertEquals(0, recovery.agents().total("BlocksRebuilt"));
  }

  @Test
  @Tag("every-hadoop")
  void twoLossesInDifferentRacksCostNoMoreThanOneEach() throws IOException {
    BlockGroup group = firstGroupOf(lab.write("/file", RS_6_3, GROUP));
    Recovery recovery = Recovery.from(lab, Arrays.asList(holderIn(group, 1), holderIn(group, 2)));
    recovery.assertLayered();
    assertEquals(2, recovery.agents().max("BlocksRebuilt"), "one target decodes both");
    assertTrue(recovery.crossRackBlocksPerLostBlock() < 2.05, recovery.toString());
  }

  @Test
  @Tag("every-hadoop")
  void targetsInDifferentRacksEachDecodeTheirOwnBlock() throws IOException {
    Recovery recovery = Recovery.from(lab, allButOneHolderOfRack1()).assertLayered();
    assertEquals(1, recovery.agents().total("LayeredRepairs"));
    assertEquals(1, recovery.agents().max("BlocksRebuilt"), "each target decodes its own");
    recovery.assertCrossRackBlocksPerLostBlock(1);
  }

  @Test
  void whatAnotherTargetRefusesIsDecodedForIt() throws IOException {
    List<Node> victims = allButOneHolderOfRack1();
    BlockGroup group = lab.groups("/").get(0);
    List<Host> spares =
        lab.nodes().stream()
            .filter(n -> !group.replicaOn(n).isPresent())
            .map(Node::host)
            .collect(toList());
    Fault flip =
        lab.network().flipByte((from, to) -> spares.contains(from) && spares.contains(to), 20);

    Recovery recovery = Recovery.from(lab, victims).assertLayered();
    assertTrue(flip.hasStruck());
    assertEquals(2, recovery.agents().max("BlocksRebuilt"), "the first target decodes both");
  }

  /** Without these, two blocks of a new group must go to the one spare node of each other rack. */
  private List<Node> allButOneHolderOfRack1() throws IOException {
    Node spared = holderIn(firstGroupOf(lab.write("/file", RS_6_3, GROUP)), 1);
    return lab.rack(1).stream().filter(node -> !node.equals(spared)).collect(toList());
  }

  private static Node holderIn(BlockGroup group, int rack) {
    return group.replicas().stream().filter(r -> r.rack() == rack).findFirst().get().node();
  }
}
