package org.doubler.demo;

import java.util.OptionalLong;
import org.doubler.lab.Replica;

/** What a trial must know of a block that it may lose, whatever the layout. */
interface StoredBlock {
  Replica replica();

  String hdfsPath();

  /** Where the block begins in its file. Parity is nowhere in it. */
  OptionalLong fileOffset();

  /** The payload that must cross racks to rebuild its first {@code length} bytes in a rack. */
  long boundBytes(int targetRack, long length);
}
