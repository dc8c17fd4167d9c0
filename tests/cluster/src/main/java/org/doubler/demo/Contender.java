package org.doubler.demo;

import java.io.IOException;
import java.util.List;
import org.doubler.lab.Lab;

/** A layout, a code and a way to repair: one row of each table. A {@link Trial} does the rest. */
interface Contender {
  String name();

  /** Whether DoubleR's agents must do every repair. */
  boolean isLayered();

  /** A new cluster that will protect the files put in {@link Sample#HDFS_FOLDER}. */
  Lab start() throws IOException;

  /** Waits until every file has all its blocks and parity, and none is about to move. */
  void awaitProtected(Lab lab) throws IOException;

  /** Every block of the stored files, data and parity, where it now is. */
  List<StoredBlock> blocks(Lab lab) throws IOException;
}
