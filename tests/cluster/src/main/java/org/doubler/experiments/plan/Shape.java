package org.doubler.experiments.plan;

import java.util.Arrays;
import java.util.List;

/** A data set: its code, its sizes, and how many blocks the victim is to hold. */
public final class Shape {
  public static final int KIB = 1 << 10;
  public static final int MIB = 1 << 20;
  public static final String STRIPED_POLICY = "RS-6-3-1024k";

  private static final String SUMS = " sums";

  /** As in the paper, these get strips of 252 KiB for 256, and blocks of 63 MiB for 64. */
  private static final List<String> WITH_THREE_SUB_BLOCKS =
      Arrays.asList("DRC(9,6,3)", "MSR(6,3,6)", "MSR(6,3,3)");

  public final boolean isStriped;
  public final String code;
  public final String repair;
  public final int blockBytes;
  public final int lostBlocks;

  /** If these many bytes take more than {@link #lostBlocks} to cross racks, more are lost. */
  public final long crossRackBytes;

  private final int stripBytes;

  private Shape(
      boolean isStriped,
      String code,
      String repair,
      int blockBytes,
      int stripBytes,
      int lostBlocks,
      long crossRackBytes) {
    this.isStriped = isStriped;
    this.code = code;
    this.repair = repair;
    this.blockBytes = blockBytes;
    this.stripBytes = stripBytes;
    this.lostBlocks = lostBlocks;
    this.crossRackBytes = crossRackBytes;
  }

  static Shape striped(int blockMib, int lostBlocks) {
    return new Shape(true, "RS(9,6,3)", "auto", blockMib * MIB, MIB, lostBlocks, 0);
  }

  /** {@code contender} is a code's name. RS is repaired directly, unless " sums" follows. */
  static Shape raid(String contender, int blockMib, int stripKib, int lostBlocks, int crossMib) {
    String code = contender.replace(SUMS, "");
    String repair = contender.endsWith(SUMS) ? "sums" : code.startsWith("RS") ? "direct" : "auto";
    int parts = WITH_THREE_SUB_BLOCKS.contains(code) ? 63 : 64;
    return new Shape(
        false,
        code,
        repair,
        blockMib * (MIB / 64) * parts,
        stripKib * (KIB / 64) * parts,
        lostBlocks,
        (long) crossMib * MIB);
  }

  public int n() {
    return number(1);
  }

  public int k() {
    return number(2);
  }

  private int number(int place) {
    return Integer.parseInt(code.split("[(,)]", -1)[place]);
  }

  /** That of its folder, and of its RAID policy. */
  public String name() {
    return isStriped ? "striped" : code.replaceAll("\\W", "_") + repair + "_" + stripBytes;
  }

  List<String> policySettings() {
    String key = "dfs.doubler.policy." + name();
    return Arrays.asList(
        key + ".path=/" + name(),
        key + ".code=" + code,
        key + ".repair=" + repair,
        key + ".strip=" + stripBytes,
        key + ".after=0s");
  }
}
