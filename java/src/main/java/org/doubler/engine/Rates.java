package org.doubler.engine;

/** How often nodes fail and how fast they are rebuilt: what the reliability model needs to know. */
public final class Rates {
  private final double mttfYears;
  private final double outageRate;
  private final double gbps;
  private final long nodeBytes;

  /**
   * @param mttfYears a node's mean time to failure
   * @param outageRate the share of nodes that a yearly power outage takes down
   * @param gbps the bandwidth across racks, in 10^9 bits a second
   * @param nodeBytes what one node stores
   */
  public Rates(double mttfYears, double outageRate, double gbps, long nodeBytes) {
    this.mttfYears = mttfYears;
    this.outageRate = outageRate;
    this.gbps = gbps;
    this.nodeBytes = nodeBytes;
  }

  public double mttfYears() {
    return mttfYears;
  }

  public double outageRate() {
    return outageRate;
  }

  public double gbps() {
    return gbps;
  }

  public long nodeBytes() {
    return nodeBytes;
  }

  /**
   * How often one node is lost in a year, alone or in an outage.
   *
   * @throws IllegalArgumentException if either rate is impossible
   */
  public double yearlyLossesPerNode() {
    if (!(mttfYears > 0 && Double.isFinite(1 / mttfYears))) {
      throw new IllegalArgumentException(
          "the mean time to failure is " + mttfYears + ", but must be above 0");
    }
    if (!(outageRate >= 0 && outageRate <= 1)) {
      throw new IllegalArgumentException(
          "the outage rate is " + outageRate + ", but must be a share from 0 to 1");
    }
    return 1 / mttfYears + outageRate;
  }

  /** In the order of {@code native/bridge/reports.rs}. */
  double[] numbers() {
    return new double[] {mttfYears, outageRate, gbps, (double) nodeBytes};
  }
}
