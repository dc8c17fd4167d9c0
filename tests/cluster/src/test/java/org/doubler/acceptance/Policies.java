package org.doubler.acceptance;

import org.doubler.lab.Lab;

/** Hadoop's built-in policies, and the data in one full group of each at the lab's block size. */
final class Policies {
  static final String RS_3_2 = "RS-3-2-1024k";
  static final String RS_6_3 = "RS-6-3-1024k";
  static final String RS_10_4 = "RS-10-4-1024k";

  static final long RS_3_2_GROUP_BYTES = 3L * Lab.BLOCK_BYTES;
  static final long RS_6_3_GROUP_BYTES = 6L * Lab.BLOCK_BYTES;
  static final long RS_10_4_GROUP_BYTES = 10L * Lab.BLOCK_BYTES;

  private Policies() {}
}
