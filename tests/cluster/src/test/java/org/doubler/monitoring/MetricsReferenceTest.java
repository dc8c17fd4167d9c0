package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The manual lists each metric that JMX has, under its source, and no other. */
@Tag("slow")
class MetricsReferenceTest {
  @Test
  void theManualAndJmxAgree() throws Exception {
    try (Lab lab = Lab.racks(1, 1).start()) {
      // A client registers its source at its first layered read.
      Class.forName("org.doubler.client.ClientMetrics");
      for (String source : new String[] {"DoubleRAgent", "DoubleRRaidNode", "DoubleRClient"}) {
        Map<String, String> bean = lab.nameNode().bean("Hadoop:service=*,name=" + source + "*");
        Set<String> published = new TreeSet<>(bean.keySet());
        published.removeIf(name -> name.matches("name|modelerType|tag\\.(Context|Hostname)"));
        assertEquals(listedFor(source), published);
      }
    }
  }

  /** The names in the first column of the table that follows the source's name. */
  private static Set<String> listedFor(String source) throws IOException {
    String manual = new String(Files.readAllBytes(Paths.get("../../docs/reference.md")), UTF_8);
    int table = manual.indexOf("|---|", manual.indexOf("source `" + source));
    Set<String> names = new TreeSet<>();
    for (String row : manual.substring(table, manual.indexOf("\n\n", table)).split("\n", -1)) {
      Matcher name = Pattern.compile("`([^`]+)`").matcher(row.split("\\|", -1)[1]);
      while (name.find()) {
        names.add(name.group(1));
      }
    }
    return names;
  }
}
