package org.doubler.limits;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.LocatedStripedBlock;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.token.Token;
import org.doubler.acceptance.Recovery;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Line;
import org.doubler.control.LocateRequest;
import org.doubler.control.Location;
import org.doubler.control.Pass;
import org.doubler.control.Refusal;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Daemon;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.wire.Replica;
import org.doubler.wire.Window;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Each limit, reached on a DataNode that has little memory and exits if it runs out. Plain HDFS
 * must go on meanwhile, and at the end that node helps for a repair.
 */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LimitsTest {
  private static final int MAX_CONNECTIONS = 200;
  private static final int TIMEOUT_MILLIS = 8000;
  private static final int MEBIBYTE = 1 << 20;
  private static final Window SHORT = new Window(0, 512, 1, 512);

  /** An expiry, a key, and the length of a user's name. */
  private static final byte[] TOKEN_THAT_CLAIMS_A_GIBIBYTE =
      ByteBuffer.allocate(6).putShort((short) 0).putInt(1 << 30).array();

  private final Lab lab;
  private final Content striped;
  private final BlockGroup group;
  private final Node node;
  private final Replica own;
  private final List<Caller> callers = new ArrayList<>();
  private int plainFiles;

  LimitsTest() throws IOException {
    lab =
        Lab.racks(3, 2)
            .set("dfs.doubler.timeout", TIMEOUT_MILLIS + "ms")
            .set("dfs.datanode.max.transfer.threads", MAX_CONNECTIONS)
            .separateProcesses(
                "-Xmx96m",
                "-XX:MaxDirectMemorySize=64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Dio.netty.allocator.type=unpooled")
            .start();
    striped = lab.write("/striped", "RS-3-2-1024k", 3L * Lab.BLOCK_BYTES);
    group = lab.groups("/striped").get(0);
    int index = inFullRacks().get(0).index();
    node = group.replica(index).node();
    LocatedStripedBlock located =
        (LocatedStripedBlock) lab.admin().getClient().getLocatedBlocks("/striped", 0).get(0);
    int at = IntStream.range(0, 5).filter(i -> located.getBlockIndices()[i] == index).sum();
    own =
        new Replica(
            index,
            group.replica(index).block(),
            located.getLocations()[at],
            located.getBlockTokens()[at]);
  }

  /** The five blocks lie 2 + 2 + 1. */
  private List<org.doubler.lab.Replica> inFullRacks() {
    return group.replicas().stream()
        .filter(one -> group.replicas().stream().filter(r -> r.rack() == one.rack()).count() == 2)
        .collect(toList());
  }

  private Caller call() throws IOException {
    callers.add(new Caller(own.node()));
    return callers.get(callers.size() - 1);
  }

  private static void assertSays(String expected, String answer) {
    assertTrue(answer.contains(expected), answer);
  }

  /** With a replica on every node, so that none can be passed over. */
  private void assertPlainHdfsWorks() throws IOException {
    Content plain = new Content("/plain" + plainFiles++, MEBIBYTE);
    long readsBefore = node.hadoopCounters().total("BlocksRead");
    try (DistributedFileSystem fs = lab.client().set("dfs.replication", 6).connect()) {
      plain.writeTo(fs).verify(fs);
      assertEquals(6, fs.getFileBlockLocations(new Path(plain.path()), 0, 1)[0].getHosts().length);
      striped.verify(fs);
      fs.delete(new Path(plain.path()), false);
    }
    Await.until(
        "the node to count its read",
        () -> node.hadoopCounters().total("BlocksRead") > readsBefore);
  }

  private int connections() throws IOException {
    return Integer.parseInt(
        node.bean("Hadoop:service=DataNode,name=DataNodeInfo").get("XceiverCount"));
  }

  @AfterEach
  void noDaemonRanOutOfMemory() throws IOException {
    callers.forEach(IOUtils::closeStream);
    callers.clear();
    List<Daemon> daemons = new ArrayList<>(lab.runningNodes());
    daemons.add(lab.nameNode());
    for (Daemon daemon : daemons) {
      assertFalse(daemon.log().toString().contains("OutOfMemoryError"), daemon + " ran out");
    }
    Await.until("the node's connections to end", () -> connections() == 0);
    try (Caller honest = new Caller(own.node())) {
      assertEquals(Caller.READY, honest.send(Requests.step(own, 1, SHORT)).answer());
    }
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  @Test
  void whatIsTooLargeOrTooDeepIsRefusedByName() throws IOException {
    assertSays("the limit is 4194304", call().send(Requests.header(-1)).answer());
    byte[] oversized = Requests.framed(new byte[8 * Requests.MAX_BYTES]);
    assertSays("the limit is 4194304", call().send(oversized).answer());
    assertSays("nested more than 255 deep", call().send(Requests.nested(800_000)).answer());
    assertSays("at most 16", call().send(Requests.step(own, 60_000, SHORT)).answer());
    Window wide = new Window(0, 1L << 40, 1, Integer.MAX_VALUE);
    assertSays("the limit is 12582912", call().send(Requests.step(own, 2, wide)).answer());
  }

  @Test
  void aTokenGetsNoMemoryForWhatItOnlyClaims() throws IOException {
    Replica forged =
        new Replica(
            own.index(),
            own.block(),
            own.node(),
            new Token<>(TOKEN_THAT_CLAIMS_A_GIBIBYTE, new byte[20], new Text(), new Text()));
    assertSays("claims 1073741824 bytes", call().send(Requests.step(forged, 1, SHORT)).answer());

    Pass pass = new Pass(own.nodeId(), TOKEN_THAT_CLAIMS_A_GIBIBYTE, new byte[20]);
    LocateRequest request = new LocateRequest(own.block().getLocalBlock(), "/rack1");
    Line line = lab.client().line();
    Refusal refusal =
        assertThrows(
            Refusal.class, () -> line.call(Location::readAnswer, Channel.LOCATE, pass, request));
    assertTrue(refusal.code() == Channel.CHALLENGED || refusal.code() == Channel.REFUSED);
  }

  @Test
  void theLargestRequestsManyAtOnceDoNotFillTheHeap() throws IOException {
    byte[] largest = Requests.largest(own, SHORT);
    // Together they are twice the heap, and none is whole yet.
    while (callers.size() < 60) {
      call().send(largest, 0, largest.length - 1);
    }
    assertPlainHdfsWorks();
    List<Caller> large = new ArrayList<>(callers);
    assertEquals(Caller.READY, call().send(Requests.step(own, 1, SHORT)).answer());
    int refused = 0;
    for (Caller caller : large) {
      // Those that got room may have run out of time by now.
      refused += caller.hasAnswer() && caller.answer().contains("4 MiB of large requests") ? 1 : 0;
    }
    assertTrue(refused >= 50, refused + " were refused");

    callers.forEach(IOUtils::closeStream);
    Await.until("the node's connections to end", () -> connections() == 0);
    assertEquals(Caller.READY, call().send(largest).answer());
  }

  @Test
  void callersThatNeverReadLeaveDirectMemoryForHadoop() throws IOException {
    // Each takes 12 MiB, and is far longer than the sockets' buffers.
    byte[] greedy = Requests.step(own, 11, new Window(0, 1L << 40, 1, MEBIBYTE));
    List<String> answers = new ArrayList<>();
    while (answers.size() < 64) {
      answers.add(call().send(greedy).answer());
    }
    assertEquals(Arrays.asList(Caller.READY, Caller.READY), answers.subList(0, 2));
    answers.subList(2, 64).forEach(answer -> assertSays("the limit of 32 MiB", answer));
    assertPlainHdfsWorks();
  }

  @Test
  void slowAndIdleCallersAreDropped() throws IOException {
    Caller idle = call().send(Requests.step(own, 1, SHORT));
    byte[] request = Requests.framed(new byte[16_000]);
    List<Caller> slow = new ArrayList<>();
    while (slow.size() < 100) {
      slow.add(call().send(request, 0, 9));
    }
    assertPlainHdfsWorks();
    AtomicInteger sent = new AtomicInteger(9);
    List<Caller> sending = new ArrayList<>(slow);
    Await.until(
        "the agent to tire of a byte now and then",
        () -> {
          int at = sent.getAndIncrement();
          for (Caller caller : new ArrayList<>(sending)) {
            if (caller.hasAnswer()) {
              assertSays("took over " + TIMEOUT_MILLIS + " ms", caller.answer());
              sending.remove(caller);
            } else {
              caller.send(request, at, at + 1);
            }
          }
          return sending.isEmpty();
        });
    idle.awaitHangUp();
  }

  @Test
  void connectionsPastHadoopsLimitAreClosed() throws IOException {
    // Each claims the largest size, which is eight heaps in all.
    while (callers.size() < MAX_CONNECTIONS + 50) {
      call().send(Requests.header(Requests.MAX_BYTES));
    }
    Await.until(
        "the node to turn one away",
        () -> node.log().toString().contains("exceeds the limit of concurrent xc"));
    // Only Hadoop's own limit keeps this node from serving, and the stripe does without it.
    striped.verify(lab.client().connect());
  }

  @Test
  void theRaidNodeRefusesWhatIsTooLargeOrTooMuch() throws IOException {
    Line line = lab.client().line();
    List<String> tooMany = Collections.nCopies(FilesRequest.MAX_PATHS + 1, "/");
    assertSays("over 200 paths", refusalOf(line, Action.INSPECT, tooMany).getMessage());
    List<String> tooLong = Collections.nCopies(100, "/" + repeat("a", 60_000));
    assertSays("over 4 MiB", refusalOf(line, Action.INSPECT, tooLong).getMessage());

    AtomicInteger tries = new AtomicInteger();
    Await.until(
        "the RaidNode to be too far behind",
        () -> refusesToMark(line, "/flood" + tries.incrementAndGet()));
    assertPlainHdfsWorks();
    lab.admin().mkdirs(new Path("/later"));
    assertEquals(
        FileReport.Progress.DONE, lab.client().command(Action.UNRAID, "/later").get(0).progress());
  }

  /** Asks for 9,000 edits, each of which takes longer than the asking, and keeps asking. */
  private boolean refusesToMark(Line line, String root) throws IOException {
    List<String> folders = new ArrayList<>();
    for (int chain = 0; folders.size() < 9000; chain++) {
      Path deepest = new Path(root + "/" + chain + repeat("/a", 19));
      lab.admin().mkdirs(deepest);
      // Upwards, or a folder would inherit its mark.
      for (Path folder = deepest; folder.depth() > 1; folder = folder.getParent()) {
        folders.add(folder.toString());
      }
    }
    try {
      for (int request = 0; request < 200; request++) {
        int end = Math.min(folders.size(), (request + 1) * FilesRequest.MAX_PATHS);
        line.ask(
            new FilesRequest(Action.UNRAID, 1, folders.subList(end - FilesRequest.MAX_PATHS, end)));
      }
      return false;
    } catch (Refusal refusal) {
      assertEquals(Channel.LATER, refusal.code());
      return refusal.getMessage().contains("at most 10000 paths");
    }
  }

  private static String repeat(String text, int times) {
    return String.join("", Collections.nCopies(times, text));
  }

  private static Refusal refusalOf(Line line, Action action, List<String> paths) {
    return assertThrows(Refusal.class, () -> line.ask(new FilesRequest(action, 1, paths)));
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void afterwardsARepairIsLayered() throws IOException {
    Node victim =
        inFullRacks().stream()
            .filter(other -> other.rack() != node.rack())
            .findFirst()
            .get()
            .node();
    Recovery.from(lab, victim).assertLayered().assertCrossRackBlocksPerLostBlock(1);
    striped.verify(lab.admin());
  }
}
