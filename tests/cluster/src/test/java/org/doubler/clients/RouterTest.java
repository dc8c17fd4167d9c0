package org.doubler.clients;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo.DatanodeInfoBuilder;
import org.doubler.lab.Await;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.raid.Home;
import org.doubler.wire.Nodes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Reads through a Router while a node is dead. The files are in the second of two nameservices. */
@Tag("clients")
@EnabledIfSystemProperty(named = Fetched.PROPERTY, matches = "true")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RouterTest {
  private static final String MOUNT = "/two";
  private static final int BLOCKS = 4;

  private Lab lab;
  private Nameservice second;
  private Router router;
  private Victim victim;
  private FileSystem fs;
  private Content striped;
  private long lostCell;
  private Content lostAtItsEnd;
  private FileChecksum healthyChecksum;

  /** Files of one block, each alone in its folder. */
  private final List<Content> small = new ArrayList<>();

  private Content lostWhole;
  private Content spared;

  @BeforeAll
  void killANode(@TempDir java.nio.file.Path store) throws IOException {
    lab = Victim.lab().nameservices(1, 1).start();
    router = new Router(lab, store);
    second = lab.nameservices().get(1);
    lab.use(second);
    lostAtItsEnd =
        lab.raid().write(Victim.raidWriter(lab), "/cold/long/file", BLOCKS * Victim.RAID_BLOCK);
    lab.raid().encode(lostAtItsEnd.path());
    healthyChecksum = lab.admin().getFileChecksum(new Path(lostAtItsEnd.path()));
    victim =
        new Victim(lab, lab.raid().blocks(lostAtItsEnd.path()).get(BLOCKS - 1).replica().node());
    Await.until("small files on the victim and off it", this::writeSmallFiles);
    striped = victim.writeStriped("/striped");
    lostCell = victim.cellOf(striped.path()).orElseThrow(AssertionError::new);
    lab.raid().awaitSettled();
    router.mount(MOUNT, second, "/", "striped");
    lab.kill(victim.node());
    fs = lab.client().set("fs.defaultFS", router.uri()).as("alice").connect();
  }

  private boolean writeSmallFiles() throws IOException {
    for (int i = 0; i < 8; i++) {
      String path = "/cold/small/" + small.size() + "/file";
      small.add(new Content(path, Victim.RANGE_BYTES).writeTo(lab.admin()));
    }
    lab.raid().encode("/cold/small");
    for (Content file : small) {
      if (victim.blockOf(file.path()).isPresent()) {
        lostWhole = file;
      } else {
        spared = file;
      }
    }
    return lostWhole != null && spared != null;
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  private static Path mounted(Content file) {
    return new Path(MOUNT + file.path());
  }

  private void read(Content file, long offset) throws IOException {
    Victim.verify(file, offset, fs.open(mounted(file)));
  }

  @Test
  @Order(1)
  void aLostCellIsLayered() throws Exception {
    victim.assertLayered(() -> read(striped, lostCell));
  }

  @Test
  @Order(1)
  void theHoldersOfAFilesEarlierBlocksServeItsLast() throws Exception {
    long last = (BLOCKS - 1L) * Victim.RAID_BLOCK;
    victim.assertRebuilt(() -> read(lostAtItsEnd, last));
    victim.assertRebuilt(
        () -> assertEquals(healthyChecksum, fs.getFileChecksum(mounted(lostAtItsEnd))));
    FileContext context = FileContext.getFileContext(URI.create(router.uri()), fs.getConf());
    victim.assertRebuilt(
        () -> Victim.verify(lostAtItsEnd, last, context.open(mounted(lostAtItsEnd))));
  }

  @Test
  @Order(1)
  void theHolderOfAnotherFileInTheFolderServesAFileOfOneBlock() throws Exception {
    Path beside = new Path(lostWhole.path() + "2");
    assertTrue(lab.admin().rename(new Path(spared.path()), beside));
    try {
      victim.assertRebuilt(() -> read(lostWhole, 0));
    } finally {
      lab.admin().rename(beside, new Path(spared.path()));
    }
  }

  @Test
  @Order(1)
  void commandsRefuseItAndTakeTheNameserviceBehindIt() throws IOException {
    Commands.assertAllRefuseInOneLine(
        lab.client(),
        router.uri(),
        MOUNT + "/cold",
        "if it is a Router, give the URI of the HDFS behind it");
    Commands.run(lab.client(), 0, "resume", second.uri());
  }

  /** As where the default nameservice has DataNodes of its own, more than a reader will try. */
  @Test
  @Order(2)
  void anotherNameservicesListDoesNotEndTheSearch() throws Exception {
    DatanodeInfo dead =
        lab.admin().getClient().getLocatedBlocks(lostWhole.path(), 0).get(0).getLocations()[0];
    List<DatanodeInfo> useless = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      useless.add(new DatanodeInfoBuilder().setFrom(dead).setDatanodeUuid("other" + i).build());
    }
    ByteArrayOutputStream list = new ByteArrayOutputStream();
    list.write(1);
    Nodes.writeList(new DataOutputStream(list), useless);
    Nameservice first = lab.nameservices().get(0);
    Path agents = new Path("/other/agents");
    first.admin().create(agents).close();
    first.admin().setXAttr(agents, Home.AGENTS_XATTR, list.toByteArray());
    router.mount(Home.FOLDER, first, "/other", "agents");
    victim.assertRebuilt(() -> read(lostAtItsEnd, (BLOCKS - 1L) * Victim.RAID_BLOCK));
  }

  @Test
  @Order(3)
  void aLoneBlockNeedsTheListOfAgentsToBeMounted() throws Exception {
    assertThrows(BlockMissingException.class, () -> read(lostWhole, 0));
    router.mount("/.doubler/" + second.pool(), second, "/.doubler", "agents");
    victim.assertRebuilt(() -> read(lostWhole, 0));
  }
}
