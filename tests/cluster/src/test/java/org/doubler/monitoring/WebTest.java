package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.monitoring.Operator.text;
import static org.doubler.monitoring.Operator.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What stock daemons serve over HTTP: the page, behind Hadoop's filter, and the metrics. */
@Tag("slow")
@Tag("every-hadoop")
class WebTest {
  private static final String SUPERUSER = "?user.name=" + System.getProperty("user.name");

  @Test
  void thePageNeedsAUserAndEveryAlertsMetricIsInProm() throws IOException {
    try (Lab lab =
        Lab.racks(1, 1)
            .set("hadoop.prometheus.endpoint.enabled", true)
            .eachNode(Node::useOwnProcess)
            .start()) {
      lab.nameNode().useOwnProcess();
      lab.nameNode()
          .set(
              "hadoop.http.filter.initializers",
              "org.apache.hadoop.security.AuthenticationFilterInitializer");
      lab.nameNode().set("hadoop.http.authentication.simple.anonymous.allowed", false);
      lab.nameNode().set("hadoop.security.authorization", true);
      lab.nameNode().set("hadoop.security.instrumentation.requires.admin", true);
      lab.nameNode().set("dfs.cluster.administrators", "alice," + System.getProperty("user.name"));
      lab.restartNameNode();
      new Operator(lab.client())
          .awaitStatus(
              "the agent",
              seen -> texts(seen, "nodes", "agent").equals(Collections.singleton("working")));
      // A hook that had not taken on this Hadoop would be a problem.
      new Operator(lab.client()).awaitFindings("advice racks", "advice policy");

      Web nameNode = new Web(lab, lab.nameNode());
      checkPage(nameNode);
      checkMetrics(nameNode.get("/prom" + SUPERUSER) + new Web(lab, lab.node(1, 1)).get("/prom"));
      assertSays(nameNode.get("/jmx" + SUPERUSER), "\"SavedDiskBytes\"");
      assertEquals(1, lab.agentCounters().total("Working"));
    }
  }

  private static void checkPage(Web web) throws IOException {
    for (String path : new String[] {"", "/", "/page.js", "/status.json"}) {
      assertEquals(401, web.code("/doubler" + path), path);
      assertEquals(403, web.code("/doubler" + path + "?user.name=bob"), path);
    }
    assertEquals("doubler/", web.header("/doubler" + SUPERUSER, "Location"));
    assertEquals(404, web.code("/doubler/Snapshot.class" + SUPERUSER));
    Set<String> assets = matches("(?:src|href)=\"([^\"]*)\"", web.get("/doubler/" + SUPERUSER));
    assertTrue(assets.remove("data:,") && assets.remove("../") && assets.contains("page.js"));
    for (String asset : assets) {
      assertEquals(200, web.code("/doubler/" + asset + SUPERUSER), asset);
    }
    assertEquals("true", text(web.status(SUPERUSER), "shows_paths"));
    assertEquals("false", text(web.status("?user.name=alice"), "shows_paths"));
  }

  private static void checkMetrics(String prom) throws IOException {
    String rules = new String(Files.readAllBytes(Paths.get("../../docs/alerts.yml")), UTF_8);
    String manual = new String(Files.readAllBytes(Paths.get("../../docs/monitoring.md")), UTF_8);
    Set<String> named = matches("(double_r_[a-z_]*[a-z])\\b(?!_)", rules + manual);
    assertTrue(named.size() > 5, named.toString());
    named.removeAll(matches("(?m)^(double_r_[a-z_]+)\\{.*\\} -?\\d+$", prom));
    assertEquals(Collections.emptySet(), named);
  }

  private static Set<String> matches(String regex, String text) {
    Set<String> found = new TreeSet<>();
    for (Matcher match = Pattern.compile(regex).matcher(text); match.find(); ) {
      found.add(match.group(1));
    }
    return found;
  }
}
