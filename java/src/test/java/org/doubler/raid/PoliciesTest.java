package org.doubler.raid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.doubler.engine.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
  private static Policies policies(String names, String... keysAndValues) {
    Configuration conf = new Configuration(false);
    conf.set("dfs.doubler.policies", names);
    for (int at = 0; at < keysAndValues.length; at += 2) {
      conf.set("dfs.doubler.policy." + keysAndValues[at], keysAndValues[at + 1]);
    }
    return new Policies(conf);
  }

  private static Policies withOne(String field, String value) {
    return policies(
        "cold", "cold.path", "/cold", "cold.code", "DRC(9,6,3)", "cold." + field, value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "path|/cold/",
        "path|hdfs://nn:8020/cold",
        "path|HDFS://ns//cold/.",
        "path|' /cold\n'",
        "code|drc(9, 6, 3)",
        "code|'\n  Drc ( 9,6,3 )\r\n'",
        "code|\uFEFFDRC(9,6,3)",
        "after|1D",
        "after|24 h",
        "after|86400",
        "after|''",
        "strip|256K",
        "strip|262144",
        "strip|256 KiB",
        "strip|256kb",
        "repair|AUTO"
      })
  void valuesAsPeopleTypeThemMeanTheSame(String field, String value) {
    assertEquals(
        "[cold: /cold as DRC(9,6,3) after 86400 s, strip 262144, repair auto] {}",
        withOne(field, value).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "path|cold|absolute",
        "path|s3a://bucket/cold|in HDFS",
        "path|/.doubler/x|own folder",
        "path|/a/.snapshot/s|reserves",
        "path|''|not set",
        "code|RS-6-3|FAMILY(n,k,r)",
        "code|DRC(9,6,2)|divide",
        "code|DRC(8,6,2)|may be lost",
        "code|DRC(6,9,3)|0 < k < n",
        "after|-1d|a time",
        "after|soon|a time",
        "after|1.5d|a time",
        "strip|1|1k to 16m",
        "strip|99999999999g|1k to 16m",
        "repair|fast|auto, sums or direct",
        "after|${dfs.doubler.policy.cold.after}|a time"
      })
  void aBadValueRefusesThePolicyAndNamesTheKeyAndTheCause(
      String field, String value, String cause) {
    Policies policies = withOne(field, value);
    assertEquals(0, policies.accepted().size());
    String reason = policies.refusals().get("cold");
    assertTrue(
        reason.contains("dfs.doubler.policy.cold." + field) && reason.contains(cause), reason);
  }

  @Test
  void theLongestPathWinsEvenIfItsPolicyIsRefused() {
    Policies policies =
        policies(
            " all,\n cold  bad,",
            "all.path",
            "/",
            "all.code",
            "RS(9,6,3)",
            "cold.path",
            "/cold",
            "cold.code",
            "DRC(9,6,3)",
            "bad.path",
            "/cold/bad",
            "bad.code",
            "?");
    assertEquals("cold", policies.policyFor("/cold/a").get().name());
    assertEquals("cold", policies.policyFor("/cold").get().name());
    assertEquals("all", policies.policyFor("/colder").get().name());
    assertFalse(policies.policyFor("/cold/bad/a").isPresent());
    assertFalse(policies.policyFor("/.doubler/stripes/00/1").isPresent());
  }

  @Test
  void twoPoliciesOfOnePathAreBothRefused() {
    Policies policies =
        policies(
            "a,b", "a.path", "/x", "a.code", "RS(9,6,3)", "b.path", "/x/", "b.code", "DRC(9,6,3)");
    assertEquals(0, policies.accepted().size());
    assertEquals(new TreeSet<>(Arrays.asList("a", "b")), policies.refusals().keySet());
  }

  @Test
  void noTextEscapesAsAnException() {
    Random random = new Random(1);
    String[] fields = {"path", "code", "after", "strip", "repair"};
    String alphabet = "/:.()${},- \n09DRCkmdh%?#[\\\u00e9";
    for (int round = 0; round < 5000; round++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(12), 0, alphabet.length())
          .forEach(at -> text.append(alphabet.charAt(at)));
      Policies policies = withOne(fields[round % fields.length], text.toString());
      assertEquals(1, policies.accepted().size() + policies.refusals().size(), text.toString());
    }
  }

  /** The NameNode reads names without the engine, so the two must agree on those that exist. */
  @Test
  void everyNameThatTheEngineKnowsParsesToTheSameNumbers() {
    int known = 0;
    for (String family : new String[] {"rs", "xor", "drc", "msr"}) {
      for (int n = 1; n <= 12; n++) {
        for (int k = 0; k <= n; k++) {
          for (int r = 1; r <= n; r++) {
            known += agrees(family + "(" + n + ", " + k + "," + r + ")") ? 1 : 0;
          }
        }
      }
    }
    assertTrue(known > 100);
  }

  private static boolean agrees(String name) {
    Code code;
    try {
      code = Code.named(name);
    } catch (IllegalArgumentException noSuchCode) {
      return false;
    }
    CodeName parsed = CodeName.parse(name);
    assertEquals(code.name(), parsed.toString());
    IntStream.range(0, code.n())
        .forEach(index -> assertEquals(code.rackOf(index), parsed.rackOf(index)));
    return true;
  }
}
