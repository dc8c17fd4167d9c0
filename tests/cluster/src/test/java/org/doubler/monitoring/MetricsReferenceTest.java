package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Test;

/** The manual lists each metric that JMX has, under its source, and no other. */
class MetricsReferenceTest {
  @Test
  void theManualAndJmxAgree() throws IOException {
    try (Lab lab = Lab.racks(3, 2).start()) {
      for (String source : new String[] {"DoubleRAgent", "DoubleRRaidNode"}) {
        assertListed(source, lab.nameNode().bean("Hadoop:service=*,name=" + source + "*"));
      }
      lab.write("/file", "RS-3-2-1024k", 3 * Lab.CELL_BYTES);
      lab.kill(lab.groups("/file").get(0).replica(0).node());
      Map<String, String> client = new TreeMap<>();
      Matcher line =
          Pattern.compile("(?m)^metric (.*)=(.*)$")
              .matcher(lab.client().run(MeteredReader.class, "/file").toString());
      while (line.find()) {
        client.put(line.group(1), line.group(2));
      }
      assertListed("DoubleRClient", client);
      assertEquals("1", client.get("LayeredReads"));
      // From outside the racks: two sums, in place of three cells.
      assertEquals(MeteredReader.BYTES, Long.parseLong(client.get("LayeredReadSavedBytes")));
    }
  }

  private static void assertListed(String source, Map<String, String> bean) throws IOException {
    Set<String> published = new TreeSet<>(bean.keySet());
    published.removeIf(name -> name.matches("name|modelerType|tag\\.(Context|Hostname)"));
    assertEquals(listedFor(source), published);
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
