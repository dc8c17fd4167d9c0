package org.doubler.raid;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.Block;

/** One file's unencoded blocks, cut into stripes of its own and pieces that must share. */
public final class Division {
  private final List<List<Piece>> stripes = new ArrayList<>();
  private final List<Piece> leftovers = new ArrayList<>();

  private Division() {}

  /**
   * Replication is lowered for a whole file or not at all. So what the file saves on its other
   * blocks helps to pay for the parity of its leftovers.
   *
   * @param blocks in the file's order
   * @param encodedBytes what the file has in stripes already
   * @return nothing if the file would cost more than its replicas do
   */
  public static Optional<Division> of(
      Shape shape, long fileId, short replication, List<Block> blocks, long encodedBytes) {
    CodeName code = shape.code();
    if (replication * code.k() < code.n()) {
      return Optional.empty();
    }
    long longest = blocks.stream().mapToLong(Block::getNumBytes).max().orElse(0);
    List<Block> full = blocks.stream().filter(b -> b.getNumBytes() == longest).collect(toList());
    List<Block> rest = blocks.stream().filter(b -> b.getNumBytes() < longest).collect(toList());
    int inOwnStripes = full.size() - full.size() % code.k();
    rest.addAll(0, full.subList(inOwnStripes, full.size()));

    Division division = new Division();
    long freed = replication - 1L;
    for (int first = 0; first < inOwnStripes; first += code.k()) {
      division.stripes.add(
          full.subList(first, first + code.k()).stream()
              .map(block -> new Piece(block, fileId, replication, freed * longest))
              .collect(toList()));
    }
    long otherBytes = encodedBytes + inOwnStripes * longest;
    long surplus = otherBytes * freed - otherBytes / code.k() * code.parityBlocks();
    for (Block block : rest) {
      long allowance = freed * block.getNumBytes() + Math.max(0, surplus) / rest.size();
      division.leftovers.add(new Piece(block, fileId, replication, allowance));
    }
    // Stripes whose file stays replicated for the sake of a leftover would be pure cost.
    boolean strandsParity = inOwnStripes > 0 && !Packing.of(shape, division.leftovers).isComplete();
    return strandsParity ? Optional.empty() : Optional.of(division);
  }

  public List<List<Piece>> stripes() {
    return stripes;
  }

  public List<Piece> leftovers() {
    return leftovers;
  }
}
