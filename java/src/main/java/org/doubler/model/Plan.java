package org.doubler.model;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;

/** How to rebuild some blocks of a stripe. The engine proves each plan before it hands it over. */
public final class Plan {
  private final int[] wanted;
  private final double crossRackBlocks;
  private final double inRackBlocks;
  private final double diskBlocks;
  private final List<Step> runs;

  private Plan(DataInputStream in) throws IOException {
    wanted = Fields.readNumbers(in);
    crossRackBlocks = in.readDouble();
    inRackBlocks = in.readDouble();
    diskBlocks = in.readDouble();
    runs = Fields.readList(in, Step::readFrom);
  }

  public static Plan readFrom(DataInputStream in) throws IOException {
    return new Plan(in);
  }

  /** The blocks that the plan gives, in the order of its outputs. */
  public int[] wanted() {
    return wanted.clone();
  }

  /**
   * The target's steps. A range is cut, between strips, into one run of about equal length for
   * each. Any of them alone rebuilds any range: several only spread the load.
   */
  public List<Step> runs() {
    return runs;
  }

  /** Blocks sent between racks. */
  public double crossRackBlocks() {
    return crossRackBlocks;
  }

  /** Blocks sent between nodes of one rack. */
  public double inRackBlocks() {
    return inRackBlocks;
  }

  /** Blocks read from disk. */
  public double diskBlocks() {
    return diskBlocks;
  }
}
