package org.doubler.engine;

import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Optional;
import org.doubler.model.Fields;

/** A code that fits a cluster, and its costs. Traffic is the mean over the block that is lost. */
public final class Choice {
  /** How a cluster comes to hold the code, in the order of {@code native/analysis}. */
  public enum Layout {
    /** As one of Hadoop's policies, over as many racks as Hadoop likes. */
    STRIPED,
    /** As one of Hadoop's policies, grouped on the fewest safe racks. */
    GROUPED,
    /** Only in the RAID layout. */
    RAID
  }

  private final String code;
  private final int[] counts;
  private final int[] blocksByRack;
  private final Layout layout;
  private final boolean isBuiltIn;
  private final boolean hasSpareNodes;
  private final boolean isRecommended;
  private final double storage;
  private final double crossRackBlocks;
  private final double inRackBlocks;
  private final double diskBlocks;
  private final BigDecimal mttdlYears;

  Choice(DataInputStream in) throws IOException {
    code = in.readUTF();
    counts = Fields.readNumbers(in);
    blocksByRack = Fields.readNumbers(in);
    layout = Layout.values()[in.readUnsignedByte()];
    isBuiltIn = in.readBoolean();
    hasSpareNodes = in.readBoolean();
    isRecommended = in.readBoolean();
    storage = in.readDouble();
    crossRackBlocks = in.readDouble();
    inRackBlocks = in.readDouble();
    diskBlocks = in.readDouble();
    mttdlYears = Mttdl.readYears(in);
  }

  /** The code's name. A policy that fills its racks unevenly, such as 4+4+3+3, has none. */
  public Optional<String> code() {
    return Optional.of(code)
        .filter(name -> blocksByRack[0] == blocksByRack[blocksByRack.length - 1]);
  }

  /** {@code RS}, {@code XOR}, {@code DRC} or {@code MSR}. */
  public String family() {
    return code.substring(0, code.indexOf('('));
  }

  /** Fullest first. */
  public int[] blocksByRack() {
    return blocksByRack.clone();
  }

  public int dataBlocks() {
    return counts[0];
  }

  /** Also the number of nodes that may be lost. */
  public int parityBlocks() {
    return counts[1];
  }

  /** The number of racks that may be lost, whichever they are. */
  public int rackFailures() {
    return counts[2];
  }

  public Layout layout() {
    return layout;
  }

  /** Whether Hadoop ships with the policy. */
  public boolean isBuiltIn() {
    return isBuiltIn;
  }

  /** Whether each of a stripe's racks has a node left over, to take a rebuilt block. */
  public boolean hasSpareNodes() {
    return hasSpareNodes;
  }

  /** True of the best of Hadoop's policies, and of the best RAID code if that is better still. */
  public boolean isRecommended() {
    return isRecommended;
  }

  /** Bytes stored for each byte of data. */
  public double storage() {
    return storage;
  }

  public double crossRackBlocks() {
    return crossRackBlocks;
  }

  public double inRackBlocks() {
    return inRackBlocks;
  }

  public double diskBlocks() {
    return diskBlocks;
  }

  public BigDecimal mttdlYears() {
    return mttdlYears;
  }
}
