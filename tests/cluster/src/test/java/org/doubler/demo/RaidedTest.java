package org.doubler.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the demo makes of {@code CODE=}. */
@Tag("slow")
class RaidedTest {
  @Test
  void aCodeMayBeTypedLooselyAndGetsABaselineOfItsSize() {
    Raided chosen = Raided.of(" msr(6, 3, 3)");
    assertEquals("MSR(6,3,3)", chosen.name());
    assertEquals("direct RS(6,3,3)", chosen.baseline().name());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "DRC(10,6,3): r must divide n",
        "'two\nlines': is not a code",
        "RS(40,30,4): needs 44 DataNodes"
      })
  void aBadOrWideCodeGetsOneLine(String typed, String reason) {
    String message = assertThrows(DemoFailure.class, () -> Raided.of(typed)).getMessage();
    assertTrue(message.contains(reason), message);
    assertFalse(message.contains("\n"), message);
  }
}
