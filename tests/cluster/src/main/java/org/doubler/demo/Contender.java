package org.doubler.demo;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.doubler.lab.Lab;

/** A layout, a code and a way to repair: one row of each table. A {@link Trial} does the rest. */
interface Contender {
  /** Small, so that a little data makes enough stripes for every node to lose several blocks. */
  int BLOCK_BYTES = 4 << 20;

  String layout();

  String name();

  /** Lines that say what {@link StoredBlock#boundBytes} means in this layout. */
  List<String> boundNote();

  /** A new cluster that will protect the files put in {@link Sample#HDFS_FOLDER}. */
  Lab start() throws IOException;

  /** Gives the stored files their parity. It returns those that have it, and deletes any others. */
  List<SampleFile> protect(Lab lab, List<SampleFile> files, Progress progress) throws IOException;

  /** Waits until every file has all its blocks and parity, and none is about to move. */
  void awaitAtRest(Lab lab) throws IOException;

  /** Every block of the stored files, data and parity, where it now is. */
  List<StoredBlock> blocks(Lab lab) throws IOException;

  /** Fails unless agents rebuilt every block, if there are agents, and returns their kernels. */
  Set<String> checkRepairs(Lab lab, int lostBlocks) throws IOException;
}
