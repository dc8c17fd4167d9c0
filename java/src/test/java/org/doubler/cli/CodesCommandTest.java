package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.SystemErasureCodingPolicies;
import org.apache.hadoop.hdfs.util.ECPolicyLoader;
import org.doubler.config.Settings;
import org.doubler.raid.Policies;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodesCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "--racks 3, RS-6-3, false",
    "--racks 8 --nodes 40, RS-10-4, true",
    "--racks 3 --nodes 9 --max-storage 1.8, RS-4-3, false",
    "--racks 3 --nodes 3 --failures 1, XOR-2-1, false",
    "--racks 5 --nodes 5 --failures 1 --max-storage 1.25, XOR-4-1, false",
    "rs-3-2 --racks 5 --failures 2, RS-3-2, true",
  })
  void theBestStripedCodeIsAPolicyThatHadoopAccepts(
      String arguments, String policy, String grouping) throws IOException {
    JsonNode best = Run.line("codes --json " + arguments).json().get("recommended");
    assertEquals(policy, best.get("policy").asText());
    assertEquals(1, best.get("properties").size());
    assertEquals(grouping, best.get("properties").get(Settings.GROUPING.key()).asText());

    ErasureCodingPolicy known = SystemErasureCodingPolicies.getByName(policy + "-1024k");
    if (best.get("policy_xml").isNull()) {
      assertNotNull(known);
    } else {
      Path file =
          Files.write(
              folder.resolve("policy.xml"), best.get("policy_xml").asText().getBytes(UTF_8));
      known = new ECPolicyLoader().loadPolicy(file.toString()).get(0);
    }
    assertTrue(
        best.get("commands").toString().contains("-enablePolicy -policy " + known.getName()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"codes --racks 8 --nodes 40", "codes DRC(9,6,3)"})
  void aRaidCodeComesWithAPolicyThatTheNameNodeAccepts(String line) throws IOException {
    JsonNode survey = Run.line(line + " --json").json();
    JsonNode best = survey.get("recommended_raid");
    assertEquals("raid", best.get("layout").asText());
    assertTrue(best.get("runs_on_cluster").asBoolean() && survey.get("best_unavailable").isNull());

    String text = Run.line(line).text();
    Configuration conf = new Configuration(false);
    best.get("properties")
        .fields()
        .forEachRemaining(property -> conf.set(property.getKey(), property.getValue().asText()));
    conf.forEach(
        set -> assertTrue(text.contains(set.getKey() + "</name><value>" + set.getValue()), text));
    assertEquals(
        best.get("code").asText(), new Policies(conf).policyFor("/cold/a").get().code().toString());
  }

  @Test
  void aRaidCodeIsRecommendedOnlyWhereItBeatsHadoopsPolicies() throws IOException {
    JsonNode tie = Run.line("codes --racks 3 --json").json();
    assertTrue(tie.get("recommended_raid").isNull());
    assertFalse(Run.line("codes --racks 3").text().contains("dfs.doubler.policies"));

    JsonNode win = Run.line("codes --racks 8 --nodes 40 --json").json();
    assertTrue(
        win.at("/recommended_raid/cross_rack_blocks").asDouble()
            < win.at("/recommended/cross_rack_blocks").asDouble());
    assertTrue(Run.line("codes --racks 8 --nodes 40").text().contains("RS-10-4 grouped does best"));
  }

  @Test
  void itAgreesWithTheOtherCommands() throws IOException {
    JsonNode codes = Run.line("codes --racks 4 --failures 2 --all --json").json().get("codes");
    assertTrue(codes.findValuesAsText("code").contains("MSR(8,6,4)"));
    for (JsonNode choice : codes) {
      if (!choice.get("code").isNull()) {
        JsonNode mttdl = Run.of("mttdl", choice.get("code").asText(), "--json").json();
        assertEquals(mttdl.get("years"), choice.get("mttdl_years"));
        assertEquals(mttdl.get("cross_rack_blocks"), choice.get("cross_rack_blocks"));
      }
    }
  }

  @Test
  void theTableIsShortEvenForALargeCluster() throws IOException {
    assertTrue(Run.line("codes --racks 100 --failures 1 --json").json().get("codes").size() <= 15);
  }
}
