package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.emptyList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Random;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.doubler.status.Health;
import org.doubler.status.Layout;
import org.doubler.status.NodeStatus;
import org.doubler.status.NodeStatus.State;
import org.doubler.status.PolicyStatus;
import org.doubler.status.RackLink;
import org.doubler.status.Recovery;
import org.doubler.status.Risk;
import org.doubler.status.Snapshot;
import org.doubler.status.StatusTree;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The jar's page over made-up snapshots, for clusters that no lab could hold. This server sends no
 * security policy, so markup that got through would run.
 */
@EnabledIfSystemProperty(named = Browser.DRIVER_PROPERTY, matches = ".+")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PageLayoutTest {
  private static final String MARKUP = "\"'><img src=x onerror=alert(1)></svg><script>&amp;";
  private static final long MIB = 1 << 20;

  private HttpServer server;
  private Browser browser;
  private volatile Snapshot served;

  @BeforeAll
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::serve);
    server.start();
    browser = new Browser();
  }

  private void serve(HttpExchange exchange) throws IOException {
    String name = exchange.getRequestURI().getPath().substring(1);
    Snapshot seen = served;
    byte[] body =
        !name.equals("status.json")
            ? IOUtils.toByteArray(StatusTree.class.getResource("page/" + name))
            : seen == null
                ? new byte[0]
                : JsonUtil.toJsonString(StatusTree.of(seen)).getBytes(UTF_8);
    exchange.sendResponseHeaders(body.length == 0 ? 503 : 200, 0);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body);
    }
  }

  @AfterAll
  void stop() throws IOException {
    server.stop(0);
    browser.close();
  }

  private void show(Snapshot seen, int width) throws IOException {
    served = seen;
    browser.complaints();
    browser.open("http://127.0.0.1:" + server.getAddress().getPort() + "/index.html", width);
    browser.awaitText("Policies");
  }

  @ParameterizedTest
  @CsvSource({"1, 1200", "3, 1200", "3, 420", "6, 1200", "12, 1200", "40, 1200", "200, 1200"})
  void everyRackIsDrawnAndNoNameIsCoveredOrCutOff(int racks, int width) throws IOException {
    browser.useDarkColours(racks == 12);
    show(recovering(racks, "/rack"), width);
    browser.screenshot(racks + "-racks-" + width);
    assertEquals(racks, browser.count("#ring .rack"));
    assertEquals(racks * 12, browser.count("#racks .node"));
    assertEquals(Math.min(120, racks * (racks - 1)), browser.count("#ring .flow"));
    assertTrue(racks > 40 || browser.count("#ring .rack text") >= racks);
    assertFits();
    assertEquals(emptyList(), browser.complaints());
  }

  private void assertFits() throws IOException {
    assertTrue(
        browser.evaluate("document.documentElement.scrollWidth <= innerWidth").getAsBoolean());
    String texts = "[...document.querySelectorAll('#ring text')]";
    assertEquals(
        "[]",
        browser
            .evaluate(
                texts
                    + ".filter(text => {"
                    + "  const a = text.getBoundingClientRect(), r = byId('ring').getBoundingClientRect();"
                    + "  const over = document.elementsFromPoint(a.x + a.width / 2, a.y + a.height / 2);"
                    + "  return a.left < r.left || a.right > r.right || a.top < r.top || a.bottom > r.bottom"
                    + "    || over.some(other => other.tagName === 'text' && other !== text);"
                    + "}).map(text => text.textContent)")
            .toString());
  }

  @Test
  void aRackCanBeChosenAndStaysSoThroughARefresh() throws IOException {
    show(recovering(40, "/dc1/row4/cabinet-no"), 1200);
    browser.click("#racks [data-rack='/dc1/row4/cabinet-no7']");
    browser.click("#show-total");
    served.isPaused = true;
    browser.awaitText("DoubleR is paused");
    browser.awaitText("Only the links of /dc1/row4/cabinet-no7.");
    browser.awaitText("\n/cabinet-no40");
    assertEquals(2 * 39, browser.count("#ring .flow"));
    browser.screenshot("one-of-40-racks");
    assertFits();
  }

  @Test
  void namesStayText() throws IOException {
    Snapshot seen = recovering(3, MARKUP);
    seen.nameNode = seen.release = MARKUP;
    seen.nodes.add(new NodeStatus(MARKUP, MARKUP, "__proto__", State.LIVE));
    seen.risks.add(new Risk(Layout.RAID, MARKUP, MARKUP, -1, "/path" + MARKUP));
    PolicyStatus policy = new PolicyStatus(Layout.RAID, MARKUP);
    policy.code = policy.path = policy.problem = MARKUP;
    seen.policies.add(policy);
    show(seen, 1200);
    browser.click("#racks button:last-child");
    browser.awaitText("Only the links of " + MARKUP + "3.");
    browser.awaitText("/path" + MARKUP);
    assertEquals(0, browser.count("body img, body script"));
    assertEquals(emptyList(), browser.complaints());
    browser.screenshot("markup");
  }

  @Test
  void oldFiguresAreMarkedUntilTheNameNodeIsBackEvenAsAStandby() throws IOException {
    Snapshot seen = recovering(3, "/rack");
    show(seen, 1200);
    served = null;
    browser.awaitText("so those below are old");
    seen.role = Snapshot.Role.STANDBY;
    served = seen;
    browser.awaitText("This NameNode is a standby");
    assertEquals(0, browser.count(".stale"));
    assertTrue(browser.evaluate("!document.body.innerText.includes('at risk')").getAsBoolean());
    browser.screenshot("standby");
  }

  /** A node of the first rack has died. */
  private static Snapshot recovering(int racks, String prefix) {
    Random random = new Random(racks);
    Snapshot seen = new Snapshot();
    seen.role = Snapshot.Role.ACTIVE;
    seen.nameNode = "nn1.example.com:8020";
    seen.release = "0.1.0";
    seen.hasDetails = true;
    seen.striped = new Health(1_204_311, 8211, 0);
    seen.raid = new Health(90_412, 604, 0);
    seen.recovery = new Recovery(5320, 8815, 1_260_000, 4.2, false);
    seen.counters.put("DirectCrossRackBytes", 2_900_000 * MIB);
    seen.counters.put("RepairCrossRackBytes", 1_360_000 * MIB);
    seen.counters.put("BlocksRebuilt", 5320L);
    seen.counters.put("BytesRebuilt", 680_000 * MIB);
    seen.rebuiltBytesPerSecond = 540 * MIB;
    for (int to = 1; to <= racks; to++) {
      for (int number = 0; number < 12; number++) {
        State state = to == 1 && number == 4 ? State.DEAD : State.LIVE;
        NodeStatus node = new NodeStatus(to + ":" + number, "host", prefix + to, state);
        node.agent = to == 2 && number == 0 ? NodeStatus.Agent.NONE : NodeStatus.Agent.WORKING;
        seen.nodes.add(node);
      }
      for (int from = 1; from <= racks && seen.links.size() < 2000; from++) {
        long rate = to == 1 ? (450 + random.nextInt(80)) * MIB : (9 + random.nextInt(40)) * MIB;
        if (from != to) {
          seen.links.add(new RackLink(prefix + from, prefix + to, 1260 * rate, rate));
          seen.crossRackBytesPerSecond += rate;
        }
      }
    }
    for (int i = 0; i < Snapshot.MAX_RISKS; i++) {
      String path = "/warehouse/events/day=2024-05-17/part-000" + (10 + i) + ".snappy.parquet";
      seen.risks.add(new Risk(Layout.STRIPED, "blk_-" + i, "RS-6-3-1024k", Math.min(i, 2), path));
    }
    seen.policies.add(PolicyStatus.striped("RS-6-3-1024k", "rs", 6, 3));
    PolicyStatus cold = new PolicyStatus(Layout.RAID, "cold");
    cold.code = "DRC(9,6,3)";
    cold.path = "/archive";
    cold.stripes = seen.raid.total;
    cold.dataBytes = cold.stripes * 6 * 128 * MIB;
    cold.parityBytes = cold.dataBytes / 2;
    cold.replicatedBytes = 3 * cold.dataBytes;
    seen.policies.add(cold);
    return seen;
  }
}
