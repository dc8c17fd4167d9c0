package org.doubler.status;

import static org.doubler.status.Samples.vitals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Collections;
import org.doubler.control.Channel;
import org.doubler.model.Fields;
import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.NodeStatus.State;
import org.junit.jupiter.api.Test;

class VitalsBookTest {
  private final VitalsBook book = new VitalsBook(1000);

  private void hear(String node, Vitals vitals) {
    book.hear(node, "/a", vitals, "/b"::equals, vitals.takenAtMillis);
  }

  private Snapshot sumAt(long nowMillis) {
    Snapshot seen = new Snapshot();
    book.sumInto(seen, nowMillis);
    return seen;
  }

  @Test
  void sumsKeepWhatNodesDidBeforeTheyRestartedOrWereForgotten() {
    hear("one", vitals(1, 1000, 100));
    hear("two", vitals(2, 1000, 10));
    // Past its old count already, so that only the run tells of the restart.
    hear("one", vitals(3, 500, 150));
    book.keepOnly(Collections.singleton("one"));
    assertEquals(260, sumAt(1000).counter("BytesRebuilt"));
    assertEquals(520, sumAt(1000).links.get(0).bytes);
  }

  @Test
  void aReportThatIsRepeatedOrOvertakenCountsOnce() {
    for (long second : new long[] {1, 3, 2, 3, 4}) {
      hear("one", vitals(1, 1000 * second, 100 * second));
    }
    assertEquals(400, sumAt(4000).counter("BytesRebuilt"));
  }

  @Test
  void ratesComeFromTwoReportsAndFadeWithTheirNode() {
    hear("one", vitals(1, 1000, 1 << 30));
    assertEquals(0, sumAt(1000).crossRackBytesPerSecond);
    hear("one", vitals(1, 3000, (1 << 30) + 600));
    assertEquals(300, sumAt(3500).rebuiltBytesPerSecond);
    assertEquals(600, sumAt(3500).links.get(0).bytesPerSecond);
    assertEquals(0, sumAt(9000).crossRackBytesPerSecond);
  }

  @Test
  void vitalsGoStaleOnlyIfTheNodeGoesOnWithoutThem() {
    Vitals broken = vitals(1, 1000, 0);
    broken.troubles.add(new Trouble(Trouble.Kind.LIBRARY, "no such file"));
    hear("one", broken);
    NodeStatus silent = new NodeStatus("h:1", "h", "/a", State.SILENT);
    book.describe("one", 2000, silent);
    assertEquals(Agent.IMPAIRED, silent.agent);
    NodeStatus uninstalled = new NodeStatus("h:1", "h", "/a", State.LIVE);
    book.describe("one", 60_000, uninstalled);
    assertEquals(Agent.UNKNOWN, uninstalled.agent);
  }

  @Test
  void nonsenseFromNodesStaysBoundedAndReadable() throws IOException {
    for (int node = 0; node < 300; node++) {
      Vitals wild = vitals(node, 1000, Long.MAX_VALUE / 2);
      wild.counters.put("Counter" + node, 1L);
      wild.bytesFromRack.put("/made-up" + node, 1L);
      hear("node" + node, wild);
    }
    Snapshot seen = Fields.decode(Fields.encode(sumAt(1000)), Snapshot::readFrom);
    assertEquals(Long.MAX_VALUE, seen.counter("BytesRebuilt"));
    assertEquals(2, seen.links.size());
    assertEquals(Vitals.OTHER_RACKS, seen.links.get(1).from);
  }

  @Test
  void tenThousandTroubledNodesFitInOneMessage() throws IOException {
    Snapshot seen = Samples.healthy();
    String words = String.join("", Collections.nCopies(500, "word "));
    for (int i = 0; i < 10_000; i++) {
      String rack = "/frankfurt-2/row-17/rack-" + i / 40;
      NodeStatus node = Samples.node("worker-" + i + ".hadoop.prod.example.com", rack, State.LIVE);
      node.troubles.add(new Trouble(Trouble.Kind.KEY, words));
      node.troubles.add(new Trouble(Trouble.Kind.LIBRARY, i + words));
      seen.nodes.add(node);
      if (i < Snapshot.MAX_LINKS) {
        seen.links.add(new RackLink(rack, rack, i, i));
      }
    }
    Snapshot read = Channel.decode(Channel.encode(seen), Snapshot::readFrom);
    assertEquals(10_000, read.nodes.size());
    assertTrue(read.nodes.stream().allMatch(node -> node.troubles.get(0).text.startsWith("word")));
  }
}
