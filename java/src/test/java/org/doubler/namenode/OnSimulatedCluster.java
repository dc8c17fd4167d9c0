package org.doubler.namenode;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives the tests of a class one NameNode to share. */
abstract class OnSimulatedCluster {
  static SimulatedCluster cluster;

  @BeforeAll
  static void startNameNode(@TempDir File folder) throws IOException {
    cluster = new SimulatedCluster(folder);
  }

  @AfterAll
  static void stopNameNode() {
    cluster.close();
  }

  static int[] racks(int count, int nodesInEach) {
    int[] sizes = new int[count];
    Arrays.fill(sizes, nodesInEach);
    return sizes;
  }

  /** Reads text such as {@code 4+3+2}. */
  static int[] counts(String text) {
    return Layouts.parse(text).stream().mapToInt(Integer::intValue).toArray();
  }
}
