package org.doubler.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.apache.hadoop.security.UserGroupInformation;
import org.doubler.acceptance.Encryption;
import org.doubler.acceptance.Recovery;
import org.doubler.cli.Main;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Kdc;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;

/**
 * An ordinary user of a lab under Kerberos, with a file of each layout in her own encryption zone.
 * Each step checks the bytes, and that agents did the work.
 */
final class Alice {
  static final String HOME = "/home/alice";

  private static final int BLOCK = 256 << 10;
  private static final int CELL = 128 << 10;

  /** Both files end in a short block, where a repair of a long one plans and connects anew. */
  final Content raided = new Content(HOME + "/raided", 3 * BLOCK + BLOCK / 2);

  final Content striped = new Content(HOME + "/striped", 7 * CELL);

  private final Lab lab;
  private final Kdc kdc;
  private final java.nio.file.Path siteFile;
  private final String policy;
  private Node victim;

  /** One node more than a stripe needs. {@code folder} gets the key store. */
  static LabBuilder lab(java.nio.file.Path folder) throws Exception {
    return Encryption.on(Lab.racksOfSizes(3, 2, 2), folder)
        .set("dfs.heartbeat.interval", "250ms")
        .blockBytes(2 * BLOCK)
        .policies(RaidPolicy.of("/home", "DRC(6,4,3)").strip("32k").onCommand());
  }

  /** Writes the file for the RAID layout. */
  Alice(Lab lab, Kdc kdc, java.nio.file.Path folder) throws Exception {
    this.lab = lab;
    this.kdc = kdc;
    siteFile = folder.resolve("site.xml");
    try (OutputStream out = Files.newOutputStream(siteFile)) {
      // Hadoop's own client needs no principal here, since its default pattern accepts any.
      lab.client().set("dfs.namenode.kerberos.principal", "").configuration().writeXml(out);
    }
    DistributedFileSystem admin = lab.admin();
    ErasureCodingPolicy small = new ErasureCodingPolicy(new ECSchema("rs", 3, 2), CELL);
    policy =
        admin.addErasureCodingPolicies(new ErasureCodingPolicy[] {small})[0].getPolicy().getName();
    admin.enableErasureCodingPolicy(policy);
    admin.mkdirs(new Path(HOME));
    admin.setOwner(new Path(HOME), "alice", null);
    admin.createEncryptionZone(new Path(HOME), Encryption.KEY);
    as(
        kdc.logIn("alice"),
        () ->
            lab.raid()
                .write(lab.client().set("dfs.blocksize", BLOCK), raided.path(), raided.length()));
  }

  static <T> T as(UserGroupInformation user, PrivilegedExceptionAction<T> action)
      throws IOException {
    try {
      return user.doAs(action);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Runs a command on her home, which must succeed, and gives what it printed. */
  String run(String command) throws IOException {
    return runAs(kdc.logIn("alice"), 0, command);
  }

  String runAs(UserGroupInformation user, int exit, String command) throws IOException {
    List<String> words =
        new ArrayList<>(Arrays.asList(command, HOME, "-conf", siteFile.toString()));
    if (!command.equals("fsck")) {
      words.addAll(Arrays.asList("--timeout", "2m"));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int status = as(user, () -> Main.run(words, out, out));
    String printed = new String(out.toByteArray(), UTF_8);
    assertEquals(exit, status, printed);
    return printed;
  }

  /** A job of hers, which has no ticket. */
  UserGroupInformation job() throws IOException {
    UserGroupInformation job = UserGroupInformation.createRemoteUser("alice");
    job.addToken(as(kdc.logIn("alice"), () -> lab.client().connect().getDelegationToken("alice")));
    return job;
  }

  void encode() throws IOException {
    Counters before = lab.agentCounters();
    run("raid");
    lab.raid().awaitEncoded(raided.path());
    lab.raid().awaitSettled();
    assertEquals(1, lab.agentCounters().since(before).total("RaidStripesEncoded"));
    byte[] stored =
        Files.readAllBytes(lab.raid().blocks(raided.path()).get(0).replica().blockFile());
    assertFalse(Arrays.equals(raided.bytes(0, BLOCK), stored), "the zone stores plain text");
  }

  /** Gives the node of the striped file's first block, which is its longest. */
  Node writeStriped() throws IOException {
    try (DistributedFileSystem fs = as(kdc.logIn("alice"), lab.client()::connect);
        OutputStream out =
            fs.createFile(new Path(striped.path())).overwrite(true).ecPolicyName(policy).build()) {
      striped.writeTo(out);
    }
    lab.awaitHealthy(striped.path());
    return lab.groups(striped.path()).get(0).replica(0).node();
  }

  /** Writes the striped file until one node has a long block of both files. */
  void chooseVictim() throws IOException {
    Await.until(
        "a node with a block of both files",
        () -> {
          victim = writeStriped();
          return raidedOn(victim).isPresent();
        });
  }

  void scrub() throws IOException {
    String printed = run("scrub");
    assertTrue(printed.contains("2 files"), printed);
  }

  private Optional<Long> raidedOn(Node node) throws IOException {
    return lab.raid().blocks(raided.path()).stream()
        .filter(block -> block.length() == BLOCK && block.nodes().contains(node))
        .map(FileBlock::offset)
        .findFirst();
  }

  /** Kills the victim, and gives the striped layout's recovery, which has yet to begin. */
  Recovery killVictim() throws IOException {
    Recovery recovery = new Recovery(lab, Collections.singleton(victim));
    lab.kill(victim);
    return recovery;
  }

  /** Her job's open streams on both files. The lab closes them. */
  final class Reader {
    private final long offset = raidedOn(victim).get() + 7;
    private final FSDataInputStream ofRaided;
    private final FSDataInputStream ofStriped;

    Reader(Client client) throws IOException {
      DistributedFileSystem fs = as(job(), client::connect);
      ofRaided = fs.open(new Path(raided.path()));
      ofStriped = fs.open(new Path(striped.path()));
    }

    void readLostBlocks() throws IOException {
      byte[] read = new byte[CELL - 7];
      Counters before = lab.agentCounters();
      ofStriped.readFully(7, read);
      striped.verify(7, read);
      assertTrue(lab.agentCounters().since(before).total("StepsServed") > 0, "Hadoop decoded it");
      ofRaided.readFully(offset, read);
      raided.verify(offset, read);
      assertEquals(1, lab.agentCounters().since(before).total("RaidDegradedReads"));
    }
  }

  /** Has {@code fix} rebuild the victim's block, before Hadoop misses the node. */
  void repairRaided() throws IOException {
    Counters before = lab.agentCounters();
    run("fix");
    Counters counted = lab.agentCounters().since(before);
    assertEquals(1, counted.total("RaidBlocksRebuilt"));
    assertEquals(0, counted.total("RaidTaskFailures"));
  }

  /** Only {@code dataNodeUser} may report a DataNode's end. */
  void repairStriped(Recovery recovery, String dataNodeUser) throws IOException {
    as(
        kdc.logIn(dataNodeUser),
        () -> {
          lab.declareDead(victim);
          return null;
        });
    recovery.await().assertLayered();
    lab.raid().awaitHealthy();
    raided.verify(lab.admin());
    striped.verify(lab.admin());
  }
}
