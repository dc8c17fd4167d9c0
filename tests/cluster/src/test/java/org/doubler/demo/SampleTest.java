package org.doubler.demo;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the demo makes of whatever is given as {@code DATA}. */
class SampleTest {
  @TempDir Path data;
  @TempDir Path scratch;

  @Test
  void takesOddNamesEmptyFilesAndNestedFoldersButFollowsNoLink() throws IOException {
    Path nested = Files.createDirectories(data.resolve("a folder/12:30"));
    Files.write(nested.resolve("line\nbreak"), new byte[] {1, 2, 3});
    Files.write(data.resolve("%41 $x"), new byte[] {4});
    Files.createFile(data.resolve("empty"));
    Files.createSymbolicLink(nested.resolve("loop"), data);
    Files.createSymbolicLink(data.resolve("dangling"), data.resolve("gone"));

    Sample sample = take(data, Sample.Limits.QUICK);

    assertEquals(asList(3L, 1L, 0L), lengths(sample));
    SampleFile largest = sample.files.get(0);
    assertArrayEquals(new byte[] {1, 2, 3}, Files.readAllBytes(largest.copy));
    assertTrue(largest.name.endsWith("12:30/line?break"), largest.name);
    assertEquals("/demo/0", largest.hdfsPath());
    assertSays(sample.notes, "links and special files left out: 2");
  }

  @Test
  void followsDataItselfAndAcceptsOneFile() throws IOException {
    Path file = Files.write(data.resolve("file"), new byte[7]);
    Path link = Files.createSymbolicLink(data.resolve("link"), file);
    assertEquals(asList(7L), lengths(take(link, Sample.Limits.QUICK)));
  }

  @Test
  void takesTheLargestFilesOfAHugeFolderAndSaysSo() throws IOException {
    for (int length = 10; length <= 50; length += 10) {
      Files.write(data.resolve("file" + length), new byte[length]);
    }
    assertEquals(asList(50L, 40L), lengths(take(data, new Sample.Limits(1000, 2, 1000))));
    Sample cut = take(data, new Sample.Limits(60, 100, 1000));
    assertEquals(asList(50L, 10L), lengths(cut));
    assertSays(cut.notes, "It holds 5 files, 150 bytes");
    assertSays(take(data, new Sample.Limits(1000, 100, 3)).notes, "more than 3 files");
    assertEquals(1, take(data, Sample.Limits.NONE).notes.size());
  }

  @Test
  void refusesWhatTheDiskCannotHold() throws IOException {
    try (RandomAccessFile sparse = new RandomAccessFile(data.resolve("sparse").toFile(), "rw")) {
      sparse.setLength(Files.getFileStore(scratch).getTotalSpace() / 2);
    }
    assertRefused(data, "set TMPDIR");
  }

  @Test
  void refusesAFolderWithoutBytes() throws IOException {
    assertRefused(data.resolve("missing"), "does not exist");
    assertRefused(data, "holds no bytes");
    Files.createFile(data.resolve("empty"));
    assertRefused(data, "empty files: 1");
  }

  private Sample take(Path folder, Sample.Limits limits) throws IOException {
    return Sample.copyFrom(folder.toString(), limits, scratch);
  }

  private void assertRefused(Path folder, String reason) {
    DemoFailure failure = assertThrows(DemoFailure.class, () -> take(folder, Sample.Limits.NONE));
    assertSays(failure.getMessage(), reason);
  }

  private static void assertSays(Object message, String text) {
    assertTrue(message.toString().contains(text), message.toString());
  }

  private static List<Long> lengths(Sample sample) {
    return sample.files.stream().map(file -> file.length).collect(toList());
  }
}
