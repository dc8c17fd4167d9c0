package org.doubler.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All of the paper's values are checked in {@code native/analysis}. These check the way there. */
class MttdlCommandTest {
  private static double years(String arguments) throws IOException {
    return Run.line("mttdl --json " + arguments).json().get("years").doubleValue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DRC(9,6,3) | 4.69e7",
        "DRC(9,6,3) --mttf-years 10 --gbps 1 --outage-rate 0.5% | 8.80e8",
        "DRC(9,6,3) --gbps 2 --node-size 2T --outage-rate 0 | 5.44e7",
        "MSR(9,6,9) --gbps 0.2 | 3.26e5",
        "RS(9,6,9) --traffic 8/3 --gbps 0.2 | 3.26e5",
      })
  void itGivesThePapersValues(String arguments, double expected) throws IOException {
    assertEquals(expected, years(arguments), expected / 500);
  }

  @Test
  void theKindOfRepairSetsTheTraffic() throws IOException {
    assertEquals(years("RS(9,6,3) --traffic 4"), years("RS(9,6,3) --repair direct"));
    assertEquals(years("RS(9,6,3) --traffic 2"), years("RS(9,6,3)"));
  }

  @Test
  void itSaysWhenNoConstructionExists() {
    assertTrue(Run.line("mttdl MSR(9,6,9)").text().contains("no construction"));
  }

  @Test
  void timesBeyondADoubleArePrinted() {
    String text = Run.line("mttdl RS(255,100,255) --gbps 1000").text();
    assertTrue(text.matches("(?s).*: [1-9]\\.[0-9]{2}e\\+4[0-9]{2} years.*"), text);
  }
}
