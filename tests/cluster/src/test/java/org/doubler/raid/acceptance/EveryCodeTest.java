package org.doubler.raid.acceptance;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.doubler.lab.Content;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.raid.CodeName;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Degraded reads and node recovery, byte for byte, for the paper's codes and DRC(12,8,4).
 *
 * <p>Codes with the same numbers share a cluster of just {@code n} nodes, so every full stripe has
 * a block on every node. One node is replaced by an empty one, and then {@code n-k} others. That
 * leaves {@code k} blocks, so the second repair cannot do without the result of the first.
 */
class EveryCodeTest {
  private static final int STRIP = 32 << 10;
  private static final int BLOCK = 4 * STRIP;
  private static final int[] MEMBER_LENGTHS = {513, STRIP - 1, STRIP, STRIP + 1, BLOCK - 1, BLOCK};

  private final Map<String, Content> files = new LinkedHashMap<>();

  /** The code and the length of each data block that was read while lost, and then rebuilt. */
  private final Set<String> proved = new HashSet<>();

  @Test
  void eachFamily() throws IOException {
    survive("(6,4,3)", "DRC MSR RS");
  }

  @Tag("campaign")
  @ParameterizedTest(name = "{1} {0}")
  @CsvSource(
      delimiter = ':',
      value = {
        "(6,3,3): DRC MSR RS",
        "(8,6,4): DRC MSR RS",
        "(8,4,4): MSR RS",
        "(9,6,3): DRC RS",
        "(9,5,3): DRC RS",
        "(12,8,4): DRC"
      })
  void withSeveralBlocksInARack(String numbers, String families) throws IOException {
    survive(numbers, families);
  }

  @Tag("campaign")
  @ParameterizedTest(name = "{1} {0}")
  @CsvSource(
      delimiter = ':',
      value = {
        "(6,4,6): MSR RS",
        "(6,3,6): MSR RS",
        "(8,6,8): MSR RS",
        "(8,4,8): MSR RS",
        "(9,6,9): RS",
        "(9,5,9): RS"
      })
  void withOneBlockInARack(String numbers, String families) throws IOException {
    survive(numbers, families);
  }

  private void survive(String numbers, String families) throws IOException {
    List<String> codes = Arrays.stream(families.split(" ")).map(f -> f + numbers).collect(toList());
    CodeName shape = CodeName.parse(codes.get(0));
    RaidPolicy[] policies =
        codes.stream()
            .map(code -> RaidPolicy.of("/data/" + code, code).strip(STRIP).onCommand())
            .toArray(RaidPolicy[]::new);
    try (Lab lab =
        Lab.racks(shape.racks(), shape.rackSize())
            .blockBytes(BLOCK)
            // With this many replicas to give up, even a lone block pays for its parity.
            .set("dfs.replication", shape.parityBlocks() + 1)
            .policies(policies)
            .start()) {
      FileSystem writer = lab.client().connect();
      for (String code : codes) {
        writeEdges(writer, "/data/" + code, shape.k());
      }
      lab.raid().encode("/data");
      lab.raid().awaitSettled();
      for (String code : codes) {
        for (RaidStripe stripe : lab.raid().stripes("/data/" + code)) {
          assertEquals(code, stripe.code());
        }
      }

      List<Node> nodes = new ArrayList<>(lab.nodes());
      Collections.shuffle(nodes, new Random(numbers.hashCode()));
      replace(lab, singletonList(nodes.get(0)));
      replace(lab, nodes.subList(1, 1 + shape.parityBlocks()));

      for (Content file : files.values()) {
        file.verify(lab.admin());
      }
    }
    for (String code : codes) {
      for (int length : MEMBER_LENGTHS) {
        assertTrue(proved.contains(code + " " + length), code + " " + length + " in " + proved);
      }
    }
  }

  /** Blocks of one length share a stripe, so that one of each is sure to be lost. */
  private void writeEdges(FileSystem fs, String folder, int k) throws IOException {
    List<Integer> lengths = new ArrayList<>();
    for (int length : MEMBER_LENGTHS) {
      lengths.addAll(Collections.nCopies(length == BLOCK ? 1 : 2 * k - 1, length));
    }
    lengths.addAll(Arrays.asList(BLOCK + 1, k * BLOCK - 1, k * BLOCK, k * BLOCK + 1));
    for (int length : lengths) {
      String path = folder + "/" + files.size();
      files.put(path, new Content(path, length).writeTo(fs));
    }
  }

  private void replace(Lab lab, List<Node> victims) throws IOException {
    NodeLoss loss = new NodeLoss(lab, victims);
    FileSystem reader = lab.client().inRack(victims.get(0).rack()).connect();
    for (String path : loss.dataBlocks().stream().map(FileBlock::file).collect(toSet())) {
      files.get(path).verify(reader);
    }
    for (FileBlock block : loss.dataBlocks()) {
      // Its end, from an offset that is aligned with nothing.
      int tail = (int) (block.length() / 3 + 1);
      files.get(block.file()).verifyRange(reader, block.offset() + block.length() - tail, tail);
      proved.add(block.file().split("/", -1)[2] + " " + block.length());
    }
    assertEquals(0, loss.agents().total("RaidBlocksRebuilt"), "the blocks must still be missing");

    lab.declareDead(victims);
    lab.restartEmpty(victims);
    loss.awaitRebuilt();
    System.out.printf(
        "%d nodes replaced: %d blocks rebuilt, %d of them data%n",
        victims.size(), loss.blocks(), loss.dataBlocks().size());
  }
}
