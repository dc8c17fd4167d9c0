package org.doubler.regroup;

import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** One block's way to another rack. It keeps its storage type. */
public final class Move {
  final Holding from;
  final Holding to;

  Move(Holding from, DatanodeInfo target) {
    this.from = from;
    to = new Holding(from.index, from.bytes, target, from.storageType);
  }

  public static long bytesOf(List<Move> moves) {
    return moves.stream().mapToLong(move -> move.from.bytes).sum();
  }

  @Override
  public String toString() {
    return "block "
        + from.index
        + " from "
        + from.node.getXferAddr()
        + " to "
        + to.node.getXferAddr();
  }
}
