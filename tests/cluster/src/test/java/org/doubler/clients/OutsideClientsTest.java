package org.doubler.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.FsShell;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.StandardSocketFactory;
import org.apache.hadoop.util.StringUtils;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Counters;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Program;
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

/** Clients that others wrote, each in its own process, during the loss of one node. */
@Tag("clients")
@EnabledIfSystemProperty(named = Fetched.PROPERTY, matches = "true")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OutsideClientsTest {
  private static final String TABLE = "/tables/striped";

  /** A client that cannot have the jar. It leaves what it received in {@code copy}. */
  private interface Download {
    boolean succeeds(Content file, java.nio.file.Path copy) throws IOException;
  }

  private java.nio.file.Path scratch;
  private Lab lab;
  private Victim victim;
  private Program spark;
  private String encodedTable;
  private Content striped;
  private Content encoded;
  private long lostCell;
  private long lostBlock;
  private FileChecksum healthyChecksum;

  @BeforeAll
  void killANode(@TempDir java.nio.file.Path folder) throws IOException {
    scratch = folder;
    // Else the JAXB behind Hadoop 3.4's WebHDFS needs --add-opens on Java 17.
    System.setProperty("com.sun.xml.bind.v2.bytecode.ClassTailor.noOptimize", "true");
    lab = Victim.lab().start();
    Path parquet = haveSparkWrite();
    victim = new Victim(lab, lab.groups(TABLE + "/" + parquet.getName()).get(0).replica(1).node());
    FileSystem writer = Victim.raidWriter(lab).connect();
    encodedTable =
        victim.writeEncoded(
            path ->
                FileUtil.copy(writer, parquet, writer, new Path(path), false, writer.getConf()));
    striped = victim.writeStriped("/striped");
    encoded = victim.writeEncoded();
    lab.raid().awaitSettled();
    lostCell = victim.cellOf(striped.path()).orElseThrow(AssertionError::new);
    lostBlock = victim.blockOf(encoded.path()).orElseThrow(AssertionError::new);
    healthyChecksum = lab.admin().getFileChecksum(new Path(encoded.path()));
    lab.kill(victim.node());
  }

  /** Spark gets the jar by {@code spark.jars}, with no library beside it. */
  private Path haveSparkWrite() throws IOException {
    lab.stripe("/tables", Victim.RS_3_2);
    java.nio.file.Path jar =
        Files.copy(
            Paths.get(Fetched.file("../../dist/doubler.jar")), scratch.resolve("doubler.jar"));
    spark =
        lab.client()
            .set("hadoop.rpc.socket.factory.class.default", StandardSocketFactory.class.getName())
            .start(
                Fetched.python(),
                Fetched.file("spark_parquet.py"),
                jar.toString(),
                TABLE,
                "striped",
                "raid");
    spark.awaitLine("wrote " + TABLE);
    lab.awaitHealthy(TABLE);
    return lab.admin().globStatus(new Path(TABLE, "*.parquet"))[0].getPath();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  @Test
  @Order(1)
  void sparkReadsParquetWithTheJarAlone() throws Exception {
    victim.assertLayered(() -> haveSparkCheck("striped", TABLE));
    victim.assertRebuilt(() -> haveSparkCheck("raid", encodedTable));
    spark.awaitSuccess();
  }

  private void haveSparkCheck(String order, String table) throws IOException {
    java.nio.file.Path draft = Files.write(spark.home().resolve("draft"), table.getBytes(UTF_8));
    Files.move(draft, draft.resolveSibling(order), StandardCopyOption.ATOMIC_MOVE);
    spark.awaitLine("checked " + table);
  }

  @Test
  @Order(2)
  void hadoopFsGetsBothAndGivesTheHealthyChecksum() throws Exception {
    java.nio.file.Path folder = Files.createDirectory(scratch.resolve("got"));
    victim.assertRebuilt(
        () ->
            lab.client()
                .run(FsShell.class, "-get", striped.path(), encoded.path(), folder.toString()));
    for (Content file : Arrays.asList(striped, encoded)) {
      assertWhole(file, folder.resolve(new Path(file.path()).getName()));
    }
    String expected =
        StringUtils.byteToHexString(healthyChecksum.getBytes(), 0, healthyChecksum.getLength());
    victim.assertRebuilt(
        () -> {
          String printed = lab.client().run(FsShell.class, "-checksum", encoded.path()).toString();
          assertTrue(printed.contains(expected), printed);
        });
  }

  /** Only composite checksums let it compare a striped file with a replicated copy. */
  @Test
  @Order(2)
  void distcpCopiesBothAndComparesTheirChecksums() throws Exception {
    lab.admin().mkdirs(new Path("/copies"));
    Client client =
        lab.client()
            .set("dfs.checksum.combine.mode", "COMPOSITE_CRC")
            .set("mapreduce.jobtracker.staging.root.dir", scratch.resolve("staging"))
            .set("mapreduce.client.completion.pollinterval", 100);
    victim.assertRebuilt(
        () ->
            client
                .startJava(
                    Fetched.classpath("distcp"),
                    "org.apache.hadoop.tools.DistCp",
                    striped.path(),
                    encoded.path(),
                    "/copies")
                .awaitSuccess());
    for (Content file : Arrays.asList(striped, encoded)) {
      file.at("/copies/" + new Path(file.path()).getName()).verify(lab.admin());
    }
  }

  @Test
  @Order(2)
  void libhdfsReadsBoth() throws Exception {
    victim.assertLayered(() -> runRustTest(striped, lostCell + 1));
    victim.assertRebuilt(() -> runRustTest(encoded, lostBlock + 1));
  }

  private void runRustTest(Content file, long lostOffset) throws IOException {
    java.nio.file.Path expected =
        Files.write(scratch.resolve("expected"), file.bytes(0, (int) file.length()));
    String printed =
        lab.client()
            .startWithLibhdfs(
                "HDFS_FILE=" + file.path(),
                "EXPECTED_FILE=" + expected,
                "LOST_OFFSET=" + lostOffset,
                "cargo",
                "test",
                "--frozen",
                "--manifest-path",
                Fetched.file("libhdfs/Cargo.toml"))
            .awaitSuccess()
            .toString();
    assertTrue(printed.contains("3 passed"), printed);
  }

  @Test
  @Order(2)
  void webHdfsReadsStripedFilesAndFailsOnAMissingRaidBlock() throws IOException {
    assertDownloads(this::byWebHdfs, striped);
    assertStopsBeforeTheLostBlock(this::byWebHdfs);
  }

  @Test
  @Order(2)
  void hdfsNativeReadsStripedFilesAndFailsOnAMissingRaidBlock() throws IOException {
    assertDownloads(this::byHdfsNative, striped);
    assertStopsBeforeTheLostBlock(this::byHdfsNative);
  }

  @Test
  @Order(3)
  void bothReadTheRaidFileOnceTheFixerHasRun() throws IOException {
    Counters before = lab.agentCounters();
    lab.declareDead(victim.node());
    lab.raid().awaitHealthy();
    Await.until(
        "a rebuilt block", () -> lab.agentCounters().since(before).total("RaidBlocksRebuilt") > 0);
    assertDownloads(this::byWebHdfs, encoded);
    assertDownloads(this::byHdfsNative, encoded);
  }

  private void assertDownloads(Download download, Content file) throws IOException {
    java.nio.file.Path copy = Files.createTempFile(scratch, "copy", null);
    assertTrue(download.succeeds(file, copy));
    assertWhole(file, copy);
  }

  private void assertStopsBeforeTheLostBlock(Download download) throws IOException {
    java.nio.file.Path copy = Files.createTempFile(scratch, "copy", null);
    assertFalse(download.succeeds(encoded, copy));
    encoded.verify(0, Files.readAllBytes(copy));
    assertTrue(Files.size(copy) <= lostBlock, Files.size(copy) + " bytes came");
  }

  private static void assertWhole(Content file, java.nio.file.Path copy) throws IOException {
    assertEquals(file.length(), Files.size(copy));
    file.verify(0, Files.readAllBytes(copy));
  }

  /** The NameNode would still redirect to the dead node, whatever the layout. */
  private boolean byWebHdfs(Content file, java.nio.file.Path copy) throws IOException {
    URI uri =
        URI.create(
            String.format(
                "http://%s/webhdfs/v1%s?op=OPEN&user.name=alice&excludedatanodes=%s",
                lab.admin().getConf().get("dfs.namenode.http-address"),
                file.path(),
                victim.node().host().address()));
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(copy)) {
      IOUtils.copyBytes(in, out, 4096);
    } catch (IOException failed) {
      System.out.println("WebHDFS: " + failed);
      return false;
    }
    // Java's client may take a body that breaks off for one that has ended.
    return Files.size(copy) >= connection.getContentLengthLong();
  }

  private boolean byHdfsNative(Content file, java.nio.file.Path copy) throws IOException {
    Program python =
        lab.client()
            .install(Install.ABSENT)
            .start(
                Fetched.python(),
                Fetched.file("hdfs_native_get.py"),
                lab.admin().getUri().toString(),
                file.path(),
                copy.toString());
    int status = python.awaitExit();
    System.out.println("hdfs-native: " + python.log());
    return status == 0;
  }
}
