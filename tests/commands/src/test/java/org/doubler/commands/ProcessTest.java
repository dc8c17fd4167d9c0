package org.doubler.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: exit codes, signals, memory, and ways to start. */
class ProcessTest {
  private Shell shell;

  @BeforeEach
  void openShell(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  private void assertPrints(String pattern, String... script) throws Exception {
    String output = shell.run(String.join("\n", script));
    assertTrue(output.matches(pattern), output);
  }

  @Test
  void eachKindOfFailureHasItsExitCodeAndOneLine() throws Exception {
    assertPrints(
        "doubler: .*\n1\ndoubler: .*\n2\ndoubler: .*\n3\ndoubler: .*standard output\n1\n",
        "doubler repair nowhere || echo $?",
        "doubler plna || echo $?",
        "doubler plan 'XOR(3,2,3)' --lost 0,1 || echo $?",
        "doubler codes > /dev/full || echo $?");
  }

  @Test
  void theJarAloneUsesItsOwnLibraryAndLeavesNoFile() throws Exception {
    assertPrints(
        "DoubleR \\S+ \\(kernel: (?!none).*\n",
        "cp \"$JAR\" alone.jar; mkdir temporary",
        "\"$JAVA\" -Djava.io.tmpdir=temporary -jar alone.jar version",
        "ls -A temporary");
  }

  @Test
  void helpNeedsNoLibraryAndCommandsSayThatItIsMissing() throws Exception {
    assertPrints(
        "(?:WARNING: .*\n)?doubler: DoubleR cannot load libdoubler.so.*java.io.tmpdir.*\n1\n",
        "cp \"$JAR\" alone.jar; JAR=alone.jar",
        "doubler() { \"$JAVA\" -Djava.io.tmpdir=absent -jar \"$JAR\" \"$@\"; }",
        "doubler codes --help > /dev/null",
        "doubler codes || echo $?");
  }

  @Test
  void withoutHadoopAClusterCommandHasHelpAndSaysHowToRunIt() throws Exception {
    assertPrints(
        "(doubler: (\\w+) needs Hadoop: run hadoop jar doubler.jar \\2 PATH...\n2\n){5}",
        "for command in raid unraid fsck verify fix; do",
        "  doubler $command --help > /dev/null",
        "  doubler $command /cold || echo $?",
        "done");
  }

  @Test
  void hadoopJarGivesTheSameAnswers() throws Exception {
    String hadoop = "\"$JAVA\" -cp \"$HADOOP_JARS\" org.apache.hadoop.util.RunJar \"$JAR\"";
    assertEquals(
        shell.run("doubler codes --racks 4 --json"),
        shell.run(hadoop + " -D a=b codes --racks 4 --json 2> log"));
  }

  @Test
  void aFileLargerThanMemoryStreamsThroughAPipe() throws Exception {
    assertPrints(
        "(?s)Encoding: .*Checking: .*\\(100%\\)\nDecoding: .*",
        "OPTIONS='-Xmx16m -XX:MaxDirectMemorySize=24m'",
        "seq 12000000 | doubler encode 'DRC(9,6,3)' /dev/stdin stripe",
        "rm stripe/rack0/block2",
        "doubler decode stripe file",
        "seq 12000000 | cmp - file",
        "doubler repair stripe --quiet");
  }

  /** The pipe stays open, so the signal always finds the encoder part of the way through. */
  private static String interruptedEncode(String signal) {
    return String.join(
        "\n",
        "mkfifo pipe",
        "\"$JAVA\" -jar \"$JAR\" encode 'RS(6,4,3)' pipe stripe & exec 3> pipe",
        "head -c 10000000 /dev/zero >&3",
        "{ kill -" + signal + " $!; wait $! || true; } 2> /dev/null");
  }

  @Test
  void aStoppedRunLeavesNothing() throws Exception {
    assertPrints("pipe\nscript\n", interruptedEncode("TERM"), "ls");
  }

  @Test
  void aKilledRunLeavesNoBlockAndTheNextOneTidiesUp() throws Exception {
    assertPrints(
        "6\ndoubler: stripe holds no readable block.*\n3\n0\n",
        interruptedEncode("KILL"),
        "find stripe -name '*.partial' | wc -l",
        "doubler decode stripe file || echo $?",
        "doubler encode 'RS(6,4,3)' script stripe > /dev/null",
        "find . -name '*.partial' | wc -l");
  }

  @Test
  void aFullDiskLeavesTheOldStripe() throws Exception {
    shell.writeRandom("file", 1_000_000);
    assertPrints(
        "doubler: cannot write stripe/rack0/block0: .*\n1\n",
        "doubler encode 'XOR(3,2,3)' script stripe > /dev/null",
        "cp -r stripe before",
        "(ulimit -f 100; doubler encode 'RS(6,4,3)' file stripe --force) || echo $?",
        "diff -r stripe before");
  }

  @Test
  void namesBeyondAsciiWorkWithoutALocale() throws Exception {
    String name = "'gr\u00fc\u00df \u6587'";
    assertPrints(
        "gr\u00fc\u00df \u6587.d holds .*\n",
        "export LC_ALL=C",
        "seq 100 > " + name,
        "doubler encode 'RS(6,4,3)' " + name + " " + name + ".d",
        "rm -r " + name + ".d/rack1",
        "doubler repair " + name + ".d/ > /dev/null",
        "doubler decode \"$PWD\"/" + name + ".d ./" + name + ".2 > /dev/null",
        "cmp " + name + " " + name + ".2");
  }

  @Test
  void theJavaExampleRuns() throws Exception {
    assertPrints(
        "Rebuilt exactly: true\nBlocks across racks: 2.0\n",
        "\"${JAVA}c\" -Xlint -Werror -cp \"$JAR\" -d . \"$CHECKOUT/examples/LayeredRepair.java\"",
        "\"$JAVA\" -cp \"$JAR:.\" LayeredRepair");
  }
}
