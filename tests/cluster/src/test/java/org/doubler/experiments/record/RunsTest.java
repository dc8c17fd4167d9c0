package org.doubler.experiments.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunsTest {
  private static final String HEADER =
      "experiment,contender,variant,rate,repeat,bytes,seconds,wait_seconds,wire_bytes,"
          + "blocks_in_theory,cpu_seconds,busy,memory_mib\n";
  private static final String FULL_LINE =
      "scale,\"DRC(9,5,3)\",\"a \"\"größe\"\"\",2000,3,50000000000,1.25,0,7,1.5,0.00001,0.9,128\n";
  private static final Run FULL =
      Run.builder("scale", "DRC(9,5,3)")
          .variant("a \"größe\"")
          .rate(2000)
          .repeat(3)
          .bytes(50_000_000_000L)
          .seconds(1.25)
          .waitSeconds(0)
          .wireBytes(7)
          .blocksInTheory(1.5)
          .cpuSeconds(1e-5)
          .busy(0.9)
          .memoryMib(128)
          .build();
  private static final Run BARE = Run.builder("healthy", "stock").build();

  private Path file;

  @BeforeEach
  void nameFile(@TempDir Path folder) {
    file = folder.resolve(Runs.FILE_NAME);
  }

  @Test
  void rowsComeBackAsTheyWereAppended() throws IOException {
    assertEquals(emptyList(), Runs.read(file));
    Runs.append(file, FULL);
    Runs.append(file, BARE);

    assertEquals(HEADER + FULL_LINE + "healthy,stock,,unlimited,1,,,,,,,,\n", text());
    List<Run> runs = Runs.read(file);
    assertEquals(asList(FULL, BARE), runs);
    assertEquals(0, runs.get(0).get(Measure.WAIT_SECONDS).getAsDouble());
    assertFalse(runs.get(1).get(Measure.WAIT_SECONDS).isPresent());
  }

  @Test
  void aFileCutAtAnyByteLosesOnlyItsTornRow() throws IOException {
    byte[] whole = (HEADER + FULL_LINE).getBytes(UTF_8);
    for (int length = 0; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertEquals(emptyList(), Runs.read(file));
      Runs.append(file, BARE);
      assertEquals(singletonList(BARE), Runs.read(file));
    }
  }

  @Test
  void readsAndExtendsWhatASpreadsheetSaved() throws IOException {
    write("\uFEFF" + (HEADER + FULL_LINE + "\n").replace("\n", "\r\n"));
    Runs.append(file, BARE);
    assertEquals(asList(FULL, BARE), Runs.read(file));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "read,RS(9,5,3),,200,1,,,,,,,, | found 15 fields, expected 13",
        "read,\"RS(9,5,3),,200,1,,,,,,,, | field 2 has a stray quote",
        "read,\"RS\"x,,200,1,,,,,,,, | field 2 has a stray quote",
        "read,,,200,1,,,,,,,, | contender is empty",
        "read,stock,,fast,1,,,,,,,, | rate is 'fast'",
        "read,stock,,200,0,,,,,,,, | repeat is '0'",
        "read,stock,,200,1,,NaN,,,,,, | seconds is 'NaN'",
        "read,stock,,200,1,,1e999,,,,,, | seconds is Infinity",
        "read,stock,,200,1,,,,-1,,,, | wire_bytes is -1"
      })
  void aDamagedLineIsNamed(String line, String cause) throws IOException {
    write(HEADER + FULL_LINE + line + "\n" + FULL_LINE);
    String message = assertThrows(IOException.class, () -> Runs.read(file)).getMessage();
    assertTrue(message.startsWith(file + ", line 3: " + cause), message);
  }

  @Test
  void anotherFileIsNotExtended() throws IOException {
    write("name,age\ntorn");
    String message = assertThrows(IOException.class, () -> Runs.append(file, BARE)).getMessage();
    assertTrue(message.startsWith(file + ", line 1: expected the header experiment,"), message);
    assertEquals("name,age\ntorn", text());
  }

  @Test
  void aRowThatCouldNotBeReadBackIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> Run.builder("read", "a\nb").build());
    assertThrows(IllegalArgumentException.class, () -> Run.builder("read", "a").busy(Double.NaN));
  }

  private void write(String text) throws IOException {
    Files.write(file, text.getBytes(UTF_8));
  }

  private String text() throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
