package org.doubler.engine;

/** A cluster, and what its owner asks of a code. Each setter returns this object. */
public final class Needs {
  private final int racks;
  private final int nodes;
  private int failures = 1;
  private int rackFailures = 1;
  private int maxBlocks = 16;
  private double maxStorage = 1.5;

  /** The nodes are taken to be spread evenly over the racks. */
  public Needs(int racks, int nodes) {
    this.racks = racks;
    this.nodes = nodes;
  }

  /** A stripe must outlive any {@code failures} nodes, or else any {@code rackFailures} racks. */
  public Needs surviving(int failures, int rackFailures) {
    this.failures = failures;
    this.rackFailures = rackFailures;
    return this;
  }

  /** The widest stripe to consider, and the most bytes to store for each byte of data. */
  public Needs within(int maxBlocks, double maxStorage) {
    this.maxBlocks = maxBlocks;
    this.maxStorage = maxStorage;
    return this;
  }

  public int racks() {
    return racks;
  }

  public int nodes() {
    return nodes;
  }

  public int failures() {
    return failures;
  }

  public int rackFailures() {
    return rackFailures;
  }

  public double maxStorage() {
    return maxStorage;
  }

  /** In the order of {@code native/bridge/reports.rs}. */
  int[] numbers() {
    return new int[] {racks, nodes, failures, rackFailures, maxBlocks};
  }
}
