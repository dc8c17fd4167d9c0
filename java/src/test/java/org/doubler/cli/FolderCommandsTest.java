package org.doubler.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.doubler.folders.Tree;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderCommandsTest {
  private static final String CODE = "DRC(9,6,3)";

  @TempDir Path folder;
  private Path file;
  private Path stripe;
  private Path out;
  private Map<Path, ByteBuffer> whole;

  @BeforeEach
  void encode() throws IOException {
    file = Tree.writeRandom(folder.resolve("file"), 10_001, 1);
    stripe = folder.resolve("new/stripe");
    out = folder.resolve("out");
    Run.of("encode", CODE, file, stripe, "--strip", "1K").text();
    whole = Tree.snapshot(stripe);
  }

  private Path block(int index) {
    return stripe.resolve("rack" + index / 3 + "/block" + index);
  }

  private Path otherStripe(String code) throws IOException {
    Path other = folder.resolve("other");
    Run.of("encode", code, Tree.writeRandom(folder.resolve("twin"), 10_001, 2), other, "--strip=1K")
        .text();
    return other;
  }

  private void assertRecovers(String... causes) throws IOException {
    Map<Path, ByteBuffer> broken = Tree.snapshot(stripe);
    Run.of("decode", stripe, out, "--force").text();
    assertArrayEquals(Files.readAllBytes(file), Files.readAllBytes(out));
    JsonNode found = Run.of("repair", stripe, "--dry-run", "--json").json();
    assertEquals(Arrays.asList(causes), found.findValuesAsText("cause"));
    assertEquals(broken, Tree.snapshot(stripe));
    Run.of("repair", stripe).text();
    assertEquals(whole, Tree.snapshot(stripe));
  }

  private void assertRefused(Exit exit, String reason, Object... words) throws IOException {
    Map<Path, ByteBuffer> before = Tree.snapshot(folder);
    Run.of(words).assertFails(exit, reason);
    assertEquals(before, Tree.snapshot(folder));
  }

  @Test
  void aSoundStripeIsLeftAsItIs() throws IOException {
    assertRecovers();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anyRackMayBeDeleted(int rack) throws IOException {
    FileUtils.deleteDirectory(stripe.resolve("rack" + rack).toFile());
    assertRecovers("missing", "missing", "missing");
  }

  @Test
  void damageAnywhereCountsAsLoss() throws IOException {
    Tree.flipBit(block(0), -1);
    Tree.flipBit(block(4), 30);
    Files.write(block(8), new byte[0]);
    assertRecovers("damaged", "damaged", "damaged");
  }

  @Test
  void aWrongLengthCountsAsLoss() throws IOException {
    Files.write(block(1), Arrays.copyOf(Files.readAllBytes(block(1)), 1000));
    Files.write(block(7), new byte[1], APPEND);
    assertRecovers("truncated", "extended");
  }

  @Test
  void swappedBlocksCountAsLost() throws IOException {
    byte[] first = Files.readAllBytes(block(0));
    Files.copy(block(5), block(0), REPLACE_EXISTING);
    Files.write(block(5), first);
    assertRecovers("swapped", "swapped");
  }

  @Test
  void aForeignBlockCountsAsLostAndIsKeptUnlessForced() throws IOException {
    Path foreign = otherStripe(CODE).resolve("rack0/block0");
    for (String name : Arrays.asList("block0.foreign", "block0.foreign2")) {
      Files.copy(foreign, block(0), REPLACE_EXISTING);
      whole.put(
          stripe.relativize(block(0).resolveSibling(name)),
          ByteBuffer.wrap(Files.readAllBytes(foreign)));
      assertRecovers("foreign");
    }
    Files.copy(foreign, block(0), REPLACE_EXISTING);
    Run.of("repair", stripe, "--force").text();
    assertEquals(whole, Tree.snapshot(stripe));
  }

  @Test
  void anEvenMixtureOfTwoStripesIsNotGuessedAt() throws IOException {
    Run.of("encode", "RS(6,3,2)", file, stripe, "--force").text();
    FileUtils.copyDirectory(
        otherStripe("RS(6,3,2)").resolve("rack0").toFile(), stripe.resolve("rack0").toFile());
    assertRefused(Exit.FAILED, "as many blocks of one file as of another", "decode", stripe, out);
  }

  @Test
  void tooManyLossesChangeNothing() throws IOException {
    FileUtils.deleteDirectory(stripe.resolve("rack2").toFile());
    Tree.flipBit(block(0), -1);
    String reason =
        "(0 damaged, 6 missing, 7 missing, 8 missing), and DRC(9,6,3) can rebuild at most 3";
    assertRefused(Exit.DATA_LOST, reason, "repair", stripe);
    assertRefused(Exit.DATA_LOST, reason, "decode", stripe, out);
    assertRefused(Exit.DATA_LOST, reason, "decode", stripe, file, "--force");
    assertRefused(Exit.DATA_LOST, "holds no readable block", "repair", folder);
  }

  @Test
  void nothingIsOverwrittenUnasked() throws IOException {
    assertRefused(Exit.FAILED, "--force", "encode", CODE, file, stripe);
    assertRefused(Exit.FAILED, "--force", "decode", stripe, file);
  }

  @Test
  void forceReplacesEveryOldBlockAndNothingElse() throws IOException {
    Path inside = Files.copy(file, stripe.resolve("rack0/notes"));
    Run.of("encode", "XOR(3,2,3)", inside, stripe, "--force").text();
    assertFalse(Files.exists(block(8)));
    Run.of("decode", stripe, stripe.resolve("back")).text();
    assertArrayEquals(Files.readAllBytes(inside), Files.readAllBytes(stripe.resolve("back")));
  }

  @Test
  void notEvenForceDestroysWhatItReads() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), block(3));
    for (Path path : Arrays.asList(block(3), link)) {
      assertRefused(Exit.FAILED, "where a block goes", "encode", CODE, path, stripe, "--force");
      assertRefused(Exit.FAILED, "where a block goes", "decode", stripe, path, "--force");
    }
  }

  @Test
  void pathsOfTheWrongKindAreRefused() throws IOException {
    Path absent = folder.resolve("line\nbreak");
    assertRefused(Exit.FAILED, "is a folder", "encode", CODE, folder, out);
    assertRefused(Exit.FAILED, "line?break does not exist", "encode", CODE, absent, out);
    assertRefused(Exit.FAILED, "is not a folder", "encode", CODE, file, file, "--force");
    assertRefused(Exit.FAILED, "is not a folder", "encode", CODE, file, file.resolve("below"));
    assertRefused(Exit.FAILED, "does not exist", "repair", absent);
    assertRefused(Exit.FAILED, "is not a folder", "repair", file);
    assertRefused(Exit.FAILED, "is a folder", "decode", stripe, folder, "--force");
    assertRefused(Exit.FAILED, "its folder does not exist", "decode", stripe, absent.resolve("x"));
    assertRefused(Exit.MISTAKE, "name is empty", "encode", CODE, file, "");
  }

  @Test
  void aFailedEncodeRemovesTheFoldersThatItMade() throws IOException {
    Files.createFile(Files.createDirectory(out).resolve("rack2"));
    assertRefused(Exit.FAILED, "rack2 is not a folder", "encode", CODE, file, out);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b", "6, 3)", "\"q\\", "line\nbreak\u001b[2J", "%s%n", "<&>"})
  void oddNamesWorkAndAreEscaped(String name) throws IOException {
    Path odd = Files.copy(file, folder.resolve(name));
    Path blocks = stripe.resolve(name);
    JsonNode json = Run.of("encode", "rs(4,", "2,", "2)", odd, blocks, "--json").json();
    assertEquals(odd.toString(), json.get("file").asText());
    String text = Run.of("decode", blocks, odd, "--force").text();
    assertTrue(text.matches("(\\P{Cc}+\n){3}"), text);
    assertArrayEquals(Files.readAllBytes(file), Files.readAllBytes(odd));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "sums", "direct"})
  void theBytesCountedAreThoseThatThePlanPromises(String method) throws IOException {
    for (String lost : Arrays.asList("4", "0,1", "0,3,8")) {
      JsonNode plan = Run.of("plan", CODE, "--lost", lost, "--repair", method, "--json").json();
      for (JsonNode index : plan.get("lost")) {
        Files.delete(block(index.asInt()));
      }
      JsonNode repair = Run.of("repair", stripe, "--repair", method, "--json").json();
      for (String cost : Arrays.asList("cross_rack", "in_rack", "disk", "direct_cross_rack")) {
        double blocks = repair.get(cost + "_bytes").asDouble() / repair.get("block_bytes").asLong();
        assertEquals(plan.get(cost + "_blocks").asDouble(), blocks, 1e-9, cost + " for " + lost);
      }
      assertEquals(whole, Tree.snapshot(stripe));
    }
  }
}
