package org.doubler.engine;

import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;

/** A code's mean time to data loss, by the paper's Markov model. */
public final class Mttdl {
  /** Where the traffic of a repair came from, in the order of {@code native/analysis}. */
  public enum Source {
    /** The mean of the plans for each lost block. */
    PLANS,
    /** The family's formula, since no construction has these parameters. */
    FORMULA,
    /** The caller. */
    GIVEN
  }

  private static final MathContext PRECISION = new MathContext(9);

  private final String code;
  private final Source source;
  private final double crossRackBlocks;
  private final BigDecimal years;

  private Mttdl(DataInputStream in) throws IOException {
    code = in.readUTF();
    source = Source.values()[in.readUnsignedByte()];
    crossRackBlocks = in.readDouble();
    years = readYears(in);
  }

  /**
   * For repairs by {@code method}. The code need not have a construction, so {@code MSR(9,6,9)}
   * gives the paper's flat placement.
   *
   * @throws IllegalArgumentException if the name or a rate makes no sense
   */
  public static Mttdl of(String code, Method method, Rates rates) {
    return ask(code, method, Double.NaN, rates);
  }

  /** For repairs that each send {@code crossRackBlocks} across racks, whatever the family. */
  public static Mttdl withTraffic(String code, double crossRackBlocks, Rates rates) {
    return ask(code, Method.AUTO, crossRackBlocks, rates);
  }

  private static Mttdl ask(String code, Method method, double crossRackBlocks, Rates rates) {
    Library.require();
    return Native.read(
        Native.mttdl(code, method.toString(), crossRackBlocks, rates.numbers()), Mttdl::new);
  }

  /** The library sends a logarithm, since wide codes outlast the range of a double. */
  static BigDecimal readYears(DataInputStream in) throws IOException {
    double log10 = in.readDouble();
    int exponent = (int) Math.floor(log10);
    return new BigDecimal(Math.pow(10, log10 - exponent), PRECISION).scaleByPowerOfTen(exponent);
  }

  public String code() {
    return code;
  }

  public Source source() {
    return source;
  }

  /** What the repair of one block sends across racks. */
  public double crossRackBlocks() {
    return crossRackBlocks;
  }

  public BigDecimal years() {
    return years;
  }
}
