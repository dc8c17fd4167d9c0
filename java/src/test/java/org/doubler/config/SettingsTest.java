package org.doubler.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.test.GenericTestUtils.LogCapturer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class SettingsTest {
  private final LogCapturer log = LogCapturer.captureLogs(LoggerFactory.getLogger(Warnings.class));
  private final Configuration conf = new Configuration(false);

  @AfterEach
  void stopCapturing() {
    log.stopCapturing();
  }

  private <T> T read(Setting<T> setting, String text) {
    conf.set(setting.key(), text);
    return setting.read(conf);
  }

  @Test
  void valuesWorkAsPeopleTypeThem() {
    assertTrue(read(Settings.GROUPING, "\r\n  TRUE \n"));
    assertFalse(read(Settings.GROUPING, " "));
    for (String text : new String[] {"90s", "90", " 90 S\n", "90000ms"}) {
      assertEquals(Duration.ofSeconds(90), read(Settings.TIMEOUT, text));
    }
    for (String text : new String[] {"/dc/Rack 1", "dc/Rack 1", " /dc/Rack 1/ "}) {
      assertEquals(Optional.of("/dc/Rack 1"), read(Settings.CLIENT_RACK, text));
    }
    assertEquals("", log.getOutput());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "soon",
        "0",
        "-5s",
        "2h",
        "1.5s",
        "99999999999999999999",
        "${dfs.doubler.timeout}"
      })
  void aBadTimeGivesTheDefaultAndOneWarning(String text) {
    assertEquals(Duration.ofSeconds(30), read(Settings.TIMEOUT, text));
    Settings.check(conf);
    String expected = "dfs.doubler.timeout is \"" + text + "\", but must be a time from 1s to 1h";
    assertTrue(log.getOutput().contains(expected), log.getOutput());
    assertEquals(1, log.getOutput().split("\n", 0).length);
  }

  @ParameterizedTest
  @CsvSource({"dfs.doubler.striped.gruping", "dfs.DoubleR.striped.grouping"})
  void aMistypedKeyIsNamedBesideTheRealOnes(String key) {
    conf.set(key, "true");
    Settings.check(conf);
    assertTrue(log.getOutput().contains(key + " is \"true\", but DoubleR has no such key"));
    assertTrue(log.getOutput().contains(Settings.GROUPING.key()));
  }

  @Test
  void theManualListsEveryKeyWithItsDefault() throws IOException {
    String manual = new String(Files.readAllBytes(Paths.get("../docs/reference.md")), UTF_8);
    for (Setting<?> setting : Settings.all()) {
      String shown = setting.defaultText().isEmpty() ? "none" : "`" + setting.defaultText() + "`";
      assertTrue(manual.contains("| `" + setting.key() + "` | " + shown + " |"), setting.key());
    }
  }
}
