package org.doubler.regroup;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** What one run has sent to each node and rack, and taken from them. Its size is the cluster's. */
final class Ledger {
  private final Map<String, Long> gainByNode = new HashMap<>();
  private final Map<String, Long> gainByRack = new HashMap<>();
  private final Map<StorageType, Map<String, Long>> underWay = new EnumMap<>(StorageType.class);
  private final Map<StorageType, Map<String, Long>> unreported = new EnumMap<>(StorageType.class);
  private final Map<String, Integer> failuresByNode = new HashMap<>();

  void book(Move move) {
    enter(move, move.from.bytes);
  }

  void cancel(Move move) {
    enter(move, -move.from.bytes);
  }

  private void enter(Move move, long bytes) {
    gainByNode.merge(move.to.nodeId(), bytes, Long::sum);
    gainByNode.merge(move.from.nodeId(), -bytes, Long::sum);
    gainByRack.merge(move.to.rack(), bytes, Long::sum);
    gainByRack.merge(move.from.rack(), -bytes, Long::sum);
    add(underWay, move.to, bytes);
  }

  void finish(Move move) {
    add(underWay, move.to, -move.to.bytes);
    add(unreported, move.to, move.to.bytes);
    add(unreported, move.from, -move.from.bytes);
  }

  void blameTarget(Move move) {
    failuresByNode.merge(move.to.nodeId(), 1, Integer::sum);
  }

  /** The nodes' own figures now include the finished moves. */
  void noteFreshReports() {
    unreported.clear();
    failuresByNode.clear();
  }

  /** The space that is spoken for, beyond what the node has reported. */
  long claimedBytes(DatanodeInfo node, StorageType type) {
    return get(underWay, node, type) + get(unreported, node, type);
  }

  long gain(DatanodeInfo node) {
    return gainByNode.getOrDefault(node.getDatanodeUuid(), 0L);
  }

  long gain(String rack) {
    return gainByRack.getOrDefault(rack, 0L);
  }

  int failures(DatanodeInfo node) {
    return failuresByNode.getOrDefault(node.getDatanodeUuid(), 0);
  }

  private static void add(Map<StorageType, Map<String, Long>> book, Holding place, long bytes) {
    book.computeIfAbsent(place.storageType, type -> new HashMap<>())
        .merge(place.nodeId(), bytes, Long::sum);
  }

  private static long get(
      Map<StorageType, Map<String, Long>> book, DatanodeInfo node, StorageType type) {
    return book.getOrDefault(type, Collections.emptyMap()).getOrDefault(node.getDatanodeUuid(), 0L);
  }
}
