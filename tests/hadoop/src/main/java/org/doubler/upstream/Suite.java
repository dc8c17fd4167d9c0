package org.doubler.upstream;

import static java.util.stream.Collectors.joining;
import static org.doubler.upstream.Proof.AGENTS;
import static org.doubler.upstream.Proof.CODERS;
import static org.doubler.upstream.Proof.READS;
import static org.doubler.upstream.Proof.REPAIRS;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One of Hadoop's test classes, and the parts of DoubleR that it must reach. */
final class Suite {
  static final List<Suite> ALL =
      Collections.unmodifiableList(
          Arrays.asList(
              new Suite("TestReconstructStripedFile", CODERS, REPAIRS),
              new Suite("TestReconstructStripedFileWithValidator", CODERS, REPAIRS),
              new Suite("TestReconstructStripedFileWithRandomECPolicy", CODERS, REPAIRS),
              new Suite("server.namenode.TestReconstructStripedBlocks", CODERS, REPAIRS),
              new Suite(
                  "server.blockmanagement.TestReconstructStripedBlocksWithRackAwareness",
                  CODERS,
                  REPAIRS),
              new Suite("server.datanode.TestDataNodeErasureCodingMetrics", CODERS, REPAIRS),
              new Suite("TestErasureCodingMultipleRacks", CODERS),
              new Suite("TestDFSStripedInputStream", CODERS),
              new Suite("TestReadStripedFileWithDecoding", CODERS, READS),
              new Suite("TestReadStripedFileWithDecodingCorruptData", CODERS, READS),
              new Suite("TestReadStripedFileWithDecodingDeletedData", CODERS, READS),
              new Suite("TestReadStripedFileWithMissingBlocks", CODERS, READS),
              new Suite("TestDecommissionWithStriped", CODERS, REPAIRS, READS)));

  final String className;
  final Set<Proof> proofs;

  private Suite(String name, Proof... proofs) {
    className = "org.apache.hadoop.hdfs." + name;
    this.proofs = EnumSet.of(AGENTS, proofs);
  }

  static Suite named(String name) {
    return ALL.stream()
        .filter(suite -> suite.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no suite "
                        + name
                        + ". Choose from: "
                        + ALL.stream().map(Suite::name).collect(joining(" "))));
  }

  String name() {
    return className.substring(className.lastIndexOf('.') + 1);
  }
}
