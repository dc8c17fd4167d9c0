package org.doubler.chaos;

import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.io.erasurecode.ECSchema;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidPolicy;

/** A top folder, and how its files are stored. Each survives the loss of two nodes or more. */
enum Zone {
  DRC_9_6("DRC(9,6,3)"),
  DRC_6_4("DRC(6,4,3)"),
  MSR_6_3("MSR(6,3,3)"),
  STRIPED_6_3(6, 3),
  STRIPED_3_2(3, 2),
  /** Under no policy. Encoded files come here by renames. */
  PLAIN(null);

  static final int BLOCK_BYTES = 64 << 10;
  static final int CELL_BYTES = 16 << 10;

  private final int dataBlocks;
  private final int parityBlocks;
  private final String code;

  Zone(int dataBlocks, int parityBlocks) {
    this.dataBlocks = dataBlocks;
    this.parityBlocks = parityBlocks;
    code = null;
  }

  Zone(String code) {
    this.code = code;
    dataBlocks = 0;
    parityBlocks = 0;
  }

  String folder() {
    return "/" + name().toLowerCase(Locale.ROOT);
  }

  boolean isStriped() {
    return dataBlocks > 0;
  }

  static RaidPolicy[] raidPolicies() {
    return Stream.of(values())
        .filter(zone -> zone.code != null)
        .map(zone -> RaidPolicy.of(zone.folder(), zone.code).strip(CELL_BYTES))
        .toArray(RaidPolicy[]::new);
  }

  void create(Lab lab) throws IOException {
    if (isStriped()) {
      ErasureCodingPolicy[] policy = {
        new ErasureCodingPolicy(new ECSchema("rs", dataBlocks, parityBlocks), CELL_BYTES)
      };
      lab.admin().addErasureCodingPolicies(policy);
      lab.stripe(folder(), policy[0].getName());
    }
  }
}
