package org.doubler.folders;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  private static final Progress SILENT =
      new Progress() {
        @Override
        public void begin(String task, long totalBytes) {}

        @Override
        public void advance(long bytes) {}
      };

  @TempDir Path folder;

  private Path stripe() {
    return folder.resolve("stripe");
  }

  private void decode(Inspection inspection) throws IOException {
    try (PartialFile output = PartialFile.forOutput(folder.resolve("out"), true)) {
      FileDecoder.decode(inspection, Method.AUTO, output, SILENT);
      output.publish(true);
    }
  }

  private void assertSurvives(Code code, int stripBytes, int length, Random random)
      throws IOException {
    Path file = Tree.writeRandom(folder.resolve("file"), length, length);
    new FileEncoder(code, stripBytes).encode(file, stripe(), true, SILENT);
    Map<Path, ByteBuffer> whole = Tree.snapshot(stripe());
    List<Integer> blocks = IntStream.range(0, code.n()).boxed().collect(toList());
    Collections.shuffle(blocks, random);
    for (int block : blocks.subList(0, random.nextBoolean() ? 1 : code.n() - code.k())) {
      Files.delete(new StripeFolder(stripe()).pathOf(code, block));
    }

    Inspection inspection = Inspection.of(stripe(), SILENT);
    decode(inspection);
    assertArrayEquals(
        Files.readAllBytes(file), Files.readAllBytes(folder.resolve("out")), "" + length);
    FolderRepair.run(inspection, Method.AUTO, false, SILENT);
    assertEquals(whole, Tree.snapshot(stripe()), "" + length);
  }

  @ParameterizedTest
  @ValueSource(strings = {"XOR(3,2,3)", "DRC(9,6,3)", "DRC(9,5,3)", "MSR(6,4,3)", "DRC(15,10,5)"})
  void lengthsAroundEveryEdgeSurvive(String name) throws IOException {
    Code code = Code.named(name);
    int strip = 5 * code.subBlocks();
    Random random = new Random(name.hashCode());
    for (int edge : new int[] {1, code.k() * code.subBlocks(), strip, 3 * code.k() * strip}) {
      for (int length = edge - 1; length <= edge + 1; length++) {
        assertSurvives(code, strip, length, random);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"DRC(6,3,3)", "MSR(6,4,3)"})
  void lengthsAroundABatchSurvive(String name) throws IOException {
    Code code = Code.named(name);
    int batch = Strips.ofAbout(code, 1 << 16).fullBatch().bytes(code.k() * code.subBlocks());
    for (int length : new int[] {batch - 1, batch, batch + 1, 3 * batch + 77}) {
      assertSurvives(code, 1 << 16, length, new Random(length));
    }
  }

  @Test
  void aBlockThatChangesAfterInspectionSpoilsNothing() throws IOException {
    Path file = Tree.writeRandom(folder.resolve("file"), 1000, 1);
    new FileEncoder(Code.named("XOR(3,2,3)"), 64).encode(file, stripe(), false, SILENT);
    Files.delete(stripe().resolve("rack0/block0"));
    Inspection inspection = Inspection.of(stripe(), SILENT);
    Tree.flipBit(stripe().resolve("rack2/block2"), -1);

    Map<Path, ByteBuffer> before = Tree.snapshot(folder);
    assertThrows(MismatchException.class, () -> decode(inspection));
    assertThrows(
        MismatchException.class, () -> FolderRepair.run(inspection, Method.AUTO, true, SILENT));
    assertEquals(before, Tree.snapshot(folder));
  }
}
