package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "plan drc(9, 6, 3) --lost 0, 4",
        "PLAN --lost=4 Drc ( 9 , 6 , 3 ) --lost 0",
        "plan -lost 0 4 --repair=AUTO -- DRC(9,6,3)",
        "-D a=b -Dc=d plan -conf site.xml DRC(9,6,3) --lost 0-0,4,4,",
      })
  void thereAreManyWaysToTypeOneThing(String line) {
    assertEquals(Run.line("plan DRC(9,6,3) --lost 0,4").text(), Run.line(line).text());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reapir x | Did you mean repair?",
        "frobnicate | Start with one of codes, plan",
        "plan RS(9,6,3) --lots 1 | Did you mean --lost?",
        "mttdl RS(9,6,3) --mttf 1 | Did you mean --mttf-years?",
        "plan RS(9,6,3) --zebra | See plan --help",
        "plan RS(9,6,3) --lost | --lost needs a value",
        "plan RS(9,6,3) --svg --json | --svg needs a value",
        "plan RS(9,6,3) --json=no | --json takes no value",
        "plan RS(9,6,3) --lost 9 | blocks from 0 to 8",
        "plan RS(9,6,3) --lost -1 | blocks from 0 to 8",
        "plan RS(9,6,3) --repair fast | auto, sums or direct",
        "plan RS(9,6,3) extra | \"extra\" is one argument too many",
        "plan LRC(9,6,3) | is not a code",
        "plan DRC(9,7,3) | The nearest that work: DRC(9,6,3)",
        "encode RS(9,6,3) file | DIR is missing",
        "encode DRC(9,6,3) a b --strip 2 | from 3 to",
        "encode DRC(9,6,3) a b --strip 1G | from 3 to",
        "mttdl RS(9,6,3) --gbps 0,5 | must be a number",
        "mttdl RS(9,6,3) --gbps NaN | must be a number",
        "mttdl RS(9,6,3) --gbps 1/0 | finite",
        "mttdl RS(9,6,3) --gbps -1 | bandwidth is -1",
        "mttdl RS(9,6,3) --outage-rate 5 | a share from 0 to 1",
        "mttdl RS(9,6,3) --traffic 2 --repair sums | not both",
        "fsck | PATH is missing: write fsck PATH...",
        "fsck /a | fs.defaultFS is file:///, which is not HDFS",
        "fsck s3a://bucket/a | s3a://bucket/a is not in HDFS",
        "raid file:///tmp | is not in HDFS",
        "raid -fs viewfs://all /a | fs.defaultFS is viewfs://all",
        "raid hdfs:///a | names no NameNode",
        "raid /a[ | /a[ is not a path or a glob",
        "raid /a/{b,c | is not a path or a glob",
        "raid /a:b | no name in HDFS has a colon",
        "raid a:b | is not a path or a glob",
        "fix /a -conf | -conf needs a value",
        "fix /a -conf --json | -conf needs a value",
        "fix /a -conf nowhere.xml | there is no such file",
        "fix /a -conf ../LICENSE | cannot use Hadoop's settings",
        "fix /a -D novalue | must be KEY=VALUE",
        "verify /a --dry-run | verify has no option --dry-run",
        "unraid /a --dryrun | Did you mean --dry-run?",
        "codes --racks 1 | more than may be lost",
        "codes --racks 3 --nodes 3 | add nodes or racks",
        "codes --racks 99999999999 | whole number",
      })
  void aMistakeGivesOneClearLine(String line, String reason) {
    Run.line(line).assertFails(Exit.MISTAKE, reason);
  }

  @Test
  void jumbledWordsGiveAResultOrAMistakeButNoInternalError() {
    String[] words =
        ("DRC(9,6,3) rs(4, 2,2) MSR(9,6,9) RS(0,0,0) RS-6-3 RS-0-0 ( ) - -- --json --lost --racks"
                + " --nodes --failures --rack-failures --max-storage --gbps --traffic --outage-rate"
                + " --mttf-years --node-size 0 1 2 7 -1 1e308 1e-308 999999999 \n \u00e9")
            .split(" ", -1);
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      String line =
          new String[] {"plan ", "mttdl ", "mttdl RS(9,6,3) ", "codes --max-blocks 6 "}[trial % 4]
              + random
                  .ints(1 + trial % 3, 0, words.length)
                  .mapToObj(i -> words[i])
                  .collect(joining(" "));
      ByteArrayOutputStream output = new ByteArrayOutputStream();
      Exit exit = Main.run(Arrays.asList(line.split(" ", -1)), new Terminal(output, output, false));
      String text = new String(output.toByteArray(), UTF_8);
      assertFalse(exit == Exit.FAILED || text.matches("(?s).*(NaN|Infinit).*"), line + ": " + text);
    }
  }

  @ParameterizedTest
  @CsvSource({"262144", "256K", "256k", "256KiB", "256 kb", "0.25M", "262144B"})
  void sizesArePowersOfTwo(String text) {
    assertEquals(262144, Values.size(text));
  }

  @ParameterizedTest
  @CsvSource({"0.005", ".005", "5E-3", "0.5%", "1/200"})
  void numbersMayBeSharesOrFractions(String text) {
    assertEquals(0.005, Values.number(text));
  }

  @ParameterizedTest
  @CsvSource({"90", "90s", "90 S", "1.5m", "90000ms", "0.025h"})
  void timesHaveHadoopsSuffixes(String text) {
    assertEquals(Duration.ofSeconds(90), Values.time(text));
  }

  @Test
  void hadoopsOptionsAreFoundAnywhereBeforeTheEndOfOptions() {
    HadoopOptions line =
        new HadoopOptions(
            Arrays.asList(
                "-Da=b=c raid -D d=e /x --conf f.xml -fs=hdfs://n -- -fs".split(" ", -1)));
    assertEquals("[-D, a=b=c, -D, d=e, -conf, f.xml, -fs, hdfs://n]", line.options().toString());
    assertEquals("[raid, /x, --, -fs]", line.otherWords().toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void theLocaleChangesNothing(String tag) {
    Locale usual = Locale.getDefault();
    for (String line :
        Arrays.asList(
            "codes --racks 8", "plan DRC(9,6,3) --repair DIRECT", "mttdl MSR(9,6,9) --json")) {
      String expected = Run.line(line).text();
      Locale.setDefault(Locale.forLanguageTag(tag));
      try {
        assertEquals(expected, Run.line(line).text());
      } finally {
        Locale.setDefault(usual);
      }
    }
  }

  @Test
  void progressRedrawsOnAScreenAndIsBriefInALog() {
    String log = progressOver(100L << 30, false);
    assertEquals(10, log.split("\n", -1).length - 1, log);
    assertTrue(log.endsWith("Encoding: 100 GiB of 100 GiB (100%)\n") && !log.contains("\r"), log);
    assertEquals("", progressOver(1 << 20, false));
    String screen = progressOver(64 << 20, true);
    assertTrue(screen.contains("\r\033[KEncoding: 32 MiB of 64 MiB (50%)\r"), screen);
    assertTrue(screen.endsWith("\r\033[K") && !screen.contains("\n"), screen);
  }

  private static String progressOver(long totalBytes, boolean canRedraw) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(new ByteArrayOutputStream(), err, canRedraw);
    ProgressLine progress =
        new ProgressLine(new Arguments(new Usage("test", ""), Collections.emptyList()), terminal);
    progress.begin("Encoding", totalBytes);
    for (long done = 0; done < totalBytes; done += 1 << 20) {
      progress.advance(1 << 20);
    }
    terminal.print("done");
    return new String(err.toByteArray(), UTF_8);
  }
}
