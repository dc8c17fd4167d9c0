package org.doubler.raid.commands;

import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.datanode.BlockMetadataHeader;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.RunJar;
import org.doubler.cli.Main;
import org.doubler.lab.Await;
import org.doubler.lab.Census;
import org.doubler.lab.Content;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a real cluster, judged by what HDFS and the disks then hold. */
class CommandsTest {
  private static final int BLOCK = 64 << 10;
  private static final int STRIPE = 4 * BLOCK;

  private static Lab lab;
  private static String siteFile;

  @BeforeAll
  static void start(@TempDir java.nio.file.Path folder) throws IOException {
    lab =
        Lab.racks(3, 3)
            .set("dfs.heartbeat.interval", "200ms")
            .set("dfs.namenode.fs-limits.min-block-size", BLOCK)
            .set("dfs.blocksize", BLOCK)
            .set("dfs.ls.limit", 3)
            .policies(
                RaidPolicy.of("/cold", "DRC(6,4,3)").onCommand(),
                RaidPolicy.of("/user", "DRC(6,4,3)").onCommand(),
                RaidPolicy.of("/eager", "DRC(6,4,3)"),
                RaidPolicy.of("/wide", "DRC(12,8,4)"))
            .start();
    siteFile = folder.resolve("site.xml").toString();
    try (OutputStream out = Files.newOutputStream(Paths.get(siteFile))) {
      lab.client().configuration().writeXml(out);
    }
  }

  @AfterEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  static void stop() throws IOException {
    lab.close();
  }

  private static Run doubler(String... words) throws IOException {
    return new Run(lab.client(), siteFile, words).now();
  }

  private static Run doublerAs(String user, String... words) throws IOException {
    return new Run(lab.client().as(user), siteFile, words).now();
  }

  private static Content write(String path, long length) throws IOException {
    return new Content(path, length).writeTo(lab.admin());
  }

  private static void raidAndAwaitTrimming(String path) throws IOException {
    doubler("raid", path).exits(0);
    lab.raid().awaitEncoded(path);
    lab.raid().awaitSettled();
  }

  private static Census census() throws IOException {
    return lab.raid().census();
  }

  @Test
  void dryRunsForetellWhatRaidAndUnraidDoToTheDisks() throws IOException {
    List<Content> files = new ArrayList<>();
    files.add(write("/cold/large", 2 * STRIPE + BLOCK + 100));
    files.add(write("/cold/a \"b\"\n[gr\u00fc\u00df]*", STRIPE));
    for (int i = 1; i <= 6; i++) {
      files.add(write("/cold/small/" + i, 9000L * i));
    }
    write("/cold/empty", 0);
    long replicated = 3 * files.stream().mapToLong(Content::length).sum();
    Await.until("three replicas", () -> census().diskBytes() == replicated);

    Run foretold = doubler("raid", "/cold/", "--dry-run", "--json").exits(0);
    assertEquals("too_new", doubler("fsck", "/cold", "--json").each("state").get("/cold/large"));
    assertEquals(0, lab.raid().metric("Backlog") + lab.raid().metric("Stripes"));

    Run raid = doubler("raid", "/cold/*", "/cold/small", "--json").exits(0).says("Encoding: ");
    assertEquals(foretold.each("result"), raid.each("result"));
    assertEquals("skipped", raid.each("result").get("/cold/empty"));
    for (Content file : files) {
      assertEquals("done", raid.each("result").get(file.path()));
      assertEquals(1, lab.admin().getFileStatus(new Path(file.path())).getReplication());
    }
    lab.raid().awaitEncoded("/cold");
    lab.raid().awaitSettled();
    long stored = census().diskBytes();
    assertNear(replicated - stored, foretold.number("/saved_bytes"));
    assertNear(replicated - stored, raid.number("/saved_bytes"));
    Run fsck = doubler("fsck", "/", "--json").exits(0);
    assertEquals(files.size(), fsck.number("/states/encoded/files"));
    assertNear(stored, fsck.number("/total/stored_bytes"));
    assertEquals(replicated, fsck.number("/total/replicated_bytes"));
    doubler("raid", "/cold").exits(0).says("Encoded already: 8 files");
    doubler("verify", "/cold").exits(0).says("Verified: 8 files");

    Run cost = doubler("unraid", "/cold", "--dry-run", "--json").exits(0);
    assertNear(stored - replicated, cost.number("/saved_bytes"));
    assertEquals(stored, census().diskBytes());
    Run unraid = doubler("unraid", "/cold", "--json").exits(0);
    assertEquals(Optional.empty(), census().notReplicated("/cold"));
    assertEquals(cost.each("result"), unraid.each("result"));
    assertNear(stored - replicated, unraid.number("/saved_bytes"));
    for (Content file : files) {
      file.verify(lab.admin());
    }
  }

  /** Each file's share of parity is rounded to a byte. */
  private static void assertNear(long expectedBytes, long bytes) {
    assertTrue(Math.abs(bytes - expectedBytes) <= 16, bytes + " is not " + expectedBytes);
  }

  @Test
  void unraidOutlastsAnActivePolicyAndLeavesNothingBehind() throws IOException {
    write("/eager/out/old", STRIPE);
    raidAndAwaitTrimming("/eager/out");
    doubler("unraid", "/eager/out").exits(0);
    assertEquals(Collections.emptyList(), census().stripes());

    // Once the policy has taken a later file, it has passed over these two.
    write("/eager/out/new", STRIPE);
    write("/eager/witness", STRIPE);
    lab.raid().awaitEncoded("/eager/witness");
    lab.raid().awaitSettled();
    assertEquals(Optional.empty(), census().notReplicated("/eager/out"));
    assertEquals(1, census().stripes().size());
    doubler("fsck", "/eager/out/new").exits(0).says("replicated ").says("unraid");

    doubler("raid", "/eager/out").exits(0);
    write("/eager/out/newest", STRIPE);
    Map<String, String> states = doubler("fsck", "/eager", "--json").each("state");
    assertFalse(states.containsValue("replicated"), states::toString);
  }

  @Test
  void aQuotaDefeatsUnraidAndTheFileStaysProtected() throws IOException {
    write("/cold/a", STRIPE);
    raidAndAwaitTrimming("/cold");
    lab.admin().setQuota(new Path("/cold"), HdfsConstants.QUOTA_DONT_SET, 2 * STRIPE);
    doubler("unraid", "/cold", "--quiet").failsInOneLine(1, "quota");
    lab.raid().awaitSettled();
    assertEquals(Optional.empty(), census().notEncoded("/cold"));

    lab.admin().setQuota(new Path("/cold"), HdfsConstants.QUOTA_DONT_SET, 3 * STRIPE);
    doubler("unraid", "/cold").exits(0);
    assertEquals(Optional.empty(), census().notReplicated("/cold"));
  }

  @Test
  void aUserMayCheckWhatTheyCanListAndChangeOnlyWhatTheyOwn() throws IOException {
    for (String file : Arrays.asList("alice/a", "bob/b", "bob/private/secret")) {
      write("/user/" + file, STRIPE);
      lab.admin().setOwner(new Path("/user/" + file), file.replaceAll("/.*", ""), null);
    }
    lab.admin().setPermission(new Path("/user/bob/private"), new FsPermission("700"));

    for (String command : Arrays.asList("raid", "unraid", "verify", "fix")) {
      doublerAs("alice", command, "../bob/b").failsInOneLine(1, "owner");
    }
    doublerAs("alice", "raid", "a").exits(0);
    Run fsck = doublerAs("alice", "fsck", "/", "--json").exits(1).says("/private: cannot list");
    assertEquals("{/user/alice/a=encoded, /user/bob/b=too_new}", fsck.each("state").toString());
    doublerAs("alice", "fsck", "/user/bob/private/secret").failsInOneLine(1, "Permission denied");
  }

  @Test
  void whatCannotBeEncodedIsRefusedWithTheReason() throws IOException {
    for (int i = 0; i < 5; i++) {
      write("/wide/" + i, BLOCK);
      write("/hot/" + i, BLOCK);
    }
    doubler("raid", "/wide", "--quiet").failsInOneLine(1, "4 racks");
    doubler("raid", "/wide", "--dry-run").failsInOneLine(1, "4 racks");
    doubler("fsck", "/wide/0").exits(0).says("replicated ").says("4 racks");
    doubler("raid", "/hot").failsInOneLine(1, "no policy");
    doubler("raid", "/nowhere*").failsInOneLine(1, "no such file");
    assertEquals(Optional.empty(), census().notReplicated("/"));
  }

  @Test
  void verifyFindsAWrongBlockWhoseChecksumFileAgreesWithIt() throws IOException {
    Content bad = write("/cold/bad", STRIPE);
    write("/cold/good", STRIPE);
    raidAndAwaitTrimming("/cold");
    forge(lab.raid().blocks(bad.path()).get(1).replica());
    assertFalse(Arrays.equals(bad.bytes(0, STRIPE), read(bad)), "Hadoop should notice nothing");

    Run verify = doubler("verify", "/cold", "--json").exits(4);
    assertEquals("{/cold/bad=failed, /cold/good=done}", verify.each("result").toString());
    doubler("fix", "/cold").exits(0);
    doubler("verify", "/cold").exits(0);
    bad.verify(lab.admin());
  }

  /** In place, so that the links change too. */
  private static void forge(Replica replica) throws IOException {
    replica.corrupt(1000);
    byte[] block = Files.readAllBytes(replica.blockFile());
    DataChecksum checksum = DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512);
    byte[] sums = new byte[checksum.getChecksumSize(block.length)];
    checksum.calculateChunkedSums(block, 0, block.length, sums, 0);
    try (DataOutputStream meta = new DataOutputStream(Files.newOutputStream(replica.metaFile()))) {
      BlockMetadataHeader.writeHeader(meta, checksum);
      meta.write(sums);
    }
  }

  private static byte[] read(Content file) throws IOException {
    byte[] bytes = new byte[(int) file.length()];
    try (FSDataInputStream in = lab.admin().open(new Path(file.path()))) {
      in.readFully(bytes);
    }
    return bytes;
  }

  @Test
  void fixRebuildsForANodeThatHadoopStillCountsAlive() throws IOException {
    Content file = write("/cold/a", STRIPE);
    raidAndAwaitTrimming("/cold");
    doubler("fix", "/cold").exits(0).says("Nothing to do: 1 file");

    lab.kill(lab.raid().blocks(file.path()).get(0).replica().node());
    doubler("fix", "/cold").exits(0).says("Fixed: 1 file");
    assertEquals(Optional.empty(), census().damage());
    assertEquals(9, lab.admin().getDataNodeStats(HdfsConstants.DatanodeReportType.LIVE).length);
    assertEquals("{/cold/a=encoded}", doubler("fsck", "/", "--json").each("state").toString());
    file.verify(lab.admin());
  }

  @Test
  void fsckAndFixNameExactlyTheFilesThatAreLost() throws IOException {
    for (int i = 0; i < 12; i++) {
      write("/cold/" + i, BLOCK);
    }
    raidAndAwaitTrimming("/cold");
    List<RaidStripe> stripes = lab.raid().stripes();
    List<Node> dead = stripes.get(0).nodes().subList(2, 5);
    Set<String> lost =
        stripes.stream()
            .filter(stripe -> stripe.nodes().containsAll(dead))
            .flatMap(stripe -> stripe.data().stream())
            .filter(member -> dead.contains(member.node()))
            .map(StripeMember::block)
            .map(block -> block.file())
            .collect(toCollection(TreeSet::new));
    assertTrue(2 <= lost.size() && lost.size() < 12, lost::toString);
    lab.lose(dead);

    Map<String, String> states = doubler("fix", "/cold", "--json").exits(3).each("state");
    states.values().removeIf(state -> !state.equals("lost"));
    assertEquals(lost, states.keySet());
    Run fsck = doubler("fsck", "/", "--only", "lost", "--json").exits(3);
    assertEquals(lost, fsck.each("state").keySet());

    doubler("fsck", "/cold", "--only", "degraded").exits(3).says("its own blocks can be read");

    lab.restart(dead);
    doubler("fix", "/cold").exits(0);
  }

  @Test
  void raidSitsOutARestartOfTheNameNode() throws Exception {
    write("/cold/a", STRIPE);
    doubler("unraid", "/cold").exits(0);
    Run raid = new Run(lab.client(), siteFile, "raid", "/cold");
    Future<Run> running = raid.inBackground();
    Await.until("the wait to begin", () -> !raid.err().isEmpty());
    lab.restartNameNode();
    running.get().exits(0).says("Waiting for the NameNode").says("Encoded: 1 file");
    lab.raid().awaitEncoded("/cold");
  }

  @Test
  void inSafeModeRaidWaitsAndTheOthersWork() throws Exception {
    write("/cold/a", STRIPE);
    lab.admin().getClient().setSafeMode(HdfsConstants.SafeModeAction.SAFEMODE_ENTER, false);
    doubler("fsck", "/cold").exits(0).says("too new ");
    doubler("raid", "/cold", "--dry-run").exits(0).says("Would encode: 1 file");
    Run raid = new Run(lab.client(), siteFile, "raid", "/cold");
    Future<Run> running = raid.inBackground();
    Await.until("raid to wait", () -> raid.err().contains("safe mode"));
    lab.admin().getClient().setSafeMode(HdfsConstants.SafeModeAction.SAFEMODE_LEAVE, false);
    running.get().exits(0).says("Encoded: 1 file");
  }

  @Test
  void hadoopJarRunsACommandWithTheSitesSettingsAndNoLibrary(@TempDir java.nio.file.Path folder)
      throws Exception {
    write("/cold/a", STRIPE);
    doubler("raid", "/cold", "--timeout", "0").exits(5).says("unfinished ");
    java.nio.file.Path jar =
        Files.copy(
            Paths.get(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
            folder.resolve("doubler.jar"));
    List<String> lines =
        lab.client().install(Install.ABSENT).run(RunJar.class, "" + jar, "raid", "/cold").lines();
    assertTrue(lines.stream().anyMatch(line -> line.endsWith(": 1 file, 256 KiB.")), "" + lines);
    assertEquals(1, lab.admin().getFileStatus(new Path("/cold/a")).getReplication());
  }
}
