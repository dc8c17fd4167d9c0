package org.doubler.cli;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes in {@code report} and {@code regroup}, all found before any NameNode is called. */
class RegroupCommandsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "report | fs.defaultFS is file:///, which is not HDFS",
        "report s3a://bucket/a | is not in HDFS",
        "report -fs hdfs://127.0.0.1:1 --mttf-years 0 | must be above 0",
        "report -fs hdfs://127.0.0.1:1 --outage-rate 2 | a share from 0 to 1",
        "report hdfs://127.0.0.1:1/ hdfs://127.0.0.1:2/ | run the command once for each",
        "regroup | PATH is missing",
        "regroup hdfs://127.0.0.1:1/ --bandwidth fast | must be a size",
        "regroup hdfs://127.0.0.1:1/ --bandwidth 0 | must be from 1",
        "regroup hdfs://127.0.0.1:1/ --bandwidth 256K/s --parallel 0 | must be from 1 to 1000",
        "regroup hdfs://127.0.0.1:1/ --flta | Did you mean --flat?",
      })
  void aMistakeGivesOneClearLine(String line, String reason) {
    Run.line(line).assertFails(Exit.MISTAKE, reason);
  }
}
