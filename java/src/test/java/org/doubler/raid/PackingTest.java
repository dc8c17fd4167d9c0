package org.doubler.raid;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackingTest {
  private static final int BLOCK = 128 << 20;
  private static final Shape DRC = new Shape(CodeName.parse("DRC(9,6,3)"), 3, 256 << 10);

  private static List<Block> blocksOf(long length) {
    List<Block> blocks = new ArrayList<>();
    for (long at = 0; at < length; at += BLOCK) {
      blocks.add(new Block(at + 1, Math.min(BLOCK, length - at), 1));
    }
    return blocks;
  }

  private static List<Piece> pieces(int count, long length) {
    return IntStream.range(0, count)
        .mapToObj(at -> new Piece(new Block(at, length, 1), at, (short) 3, 2 * length))
        .collect(toList());
  }

  @Test
  void parityIsWholeStripsAndLittleLongerThanTheLongestMember() {
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      int subBlocks = 1 + random.nextInt(random.nextBoolean() ? 4 : 256);
      Shape shape = new Shape(DRC.code(), subBlocks, 1024 << random.nextInt(15));
      long longest = 1 + (random.nextLong() >>> (33 + random.nextInt(30)));
      long parity = shape.parityLength(longest);
      long strip = (long) subBlocks * shape.subStripBytes(longest);
      assertTrue(
          longest <= parity
              && parity
                  <= longest
                      + longest / 32
                      + strip / 32
                      + subBlocks
                      + (longest > 32 * strip ? strip : subBlocks * 32L));
      assertTrue(subBlocks == 1 ? parity == longest : parity % strip == 0);
      assertTrue(strip <= shape.stripBytes() + shape.stripBytes() / 64 + subBlocks);
    }
  }

  @Test
  void noStripeCostsMoreThanTheReplicasThatItFrees() {
    Random random = new Random(2);
    for (int round = 0; round < 2000; round++) {
      List<Piece> pieces = new ArrayList<>();
      for (int left = random.nextInt(20); left > 0; left--) {
        pieces.addAll(pieces(1, 1 + (random.nextInt(BLOCK) >> random.nextInt(27))));
      }
      Packing packing = Packing.of(DRC, pieces);
      int placed = 0;
      for (List<Piece> stripe : packing.stripes()) {
        long longest = stripe.stream().mapToLong(Piece::length).max().getAsLong();
        assertTrue(DRC.parityBytes(longest) <= 2 * stripe.stream().mapToLong(Piece::length).sum());
        assertTrue(stripe.size() <= 6);
        placed += stripe.size();
      }
      assertEquals(pieces.size(), placed + packing.unplaced().size());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'DRC(9,6,3)',2",
    "'DRC(9,6,3)',3",
    "'DRC(9,5,3)',2",
    "'MSR(6,3,3)',2",
    "'MSR(6,3,3)',3"
  })
  void aFileAloneIsEncodedOnlyIfThatCostsNoMoreThanItsReplicas(String code, short replication) {
    Shape shape = new Shape(CodeName.parse(code), 1, 256 << 10);
    int encoded = 0;
    for (long length = BLOCK / 4; length <= 30L * BLOCK; length += BLOCK / 4) {
      Optional<Division> division = Division.of(shape, 1, replication, blocksOf(length), 0);
      Optional<Packing> rest =
          division.map(found -> Packing.of(shape, found.leftovers())).filter(Packing::isComplete);
      if (rest.isPresent()) {
        long parity =
            division.get().stripes().size() * shape.parityBytes(BLOCK) + rest.get().parityBytes();
        assertTrue(length + parity <= replication * length, length + " bytes");
        encoded++;
      }
    }
    assertTrue(encoded >= 10);
  }

  @Test
  void aLargeFilesLastBlockIsPaidForByItsOthersAndALoneBlockIsNot() {
    Division large = Division.of(DRC, 1, (short) 3, blocksOf(7L * BLOCK), 0).get();
    assertEquals(1, large.stripes().size());
    assertTrue(Packing.of(DRC, large.leftovers()).isComplete());
    assertFalse(
        Packing.of(DRC, Division.of(DRC, 1, (short) 3, blocksOf(BLOCK), 0).get().leftovers())
            .isComplete());
    assertFalse(Division.of(DRC, 1, (short) 1, blocksOf(6L * BLOCK), 0).isPresent());
  }

  @Test
  void shortStripesAreTakenInOnlyWhereThatSavesParity() {
    List<List<Piece>> two = Arrays.asList(pieces(4, BLOCK), pieces(4, BLOCK));
    assertEquals(2, Packing.absorbing(DRC, pieces(4, BLOCK), two).stripes().size());
    assertEquals(
        12,
        Packing.absorbing(DRC, pieces(4, BLOCK), two).stripes().stream()
            .mapToInt(List::size)
            .sum());
    assertEquals(
        4, Packing.absorbing(DRC, pieces(4, BLOCK), two.subList(0, 1)).stripes().get(0).size());
    // A few small files are no reason to move four large blocks.
    assertEquals(2, Packing.absorbing(DRC, pieces(2, 1000), two).stripes().get(0).size());
  }
}
