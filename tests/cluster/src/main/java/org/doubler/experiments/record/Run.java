package org.doubler.experiments.record;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** One measurement: a row of runs.csv. A measure that does not apply to it is absent. */
public final class Run {
  /** The rate of a gateway without a limit. */
  public static final int UNLIMITED = 0;

  private static final String UNLIMITED_WORD = "unlimited";

  private final String experiment;
  private final String contender;
  private final String variant;
  private final int rate;
  private final int repeat;
  private final Map<Measure, Double> measures;

  private Run(Builder builder) {
    experiment = name("experiment", builder.experiment, true);
    contender = name("contender", builder.contender, true);
    variant = name("variant", builder.variant, false);
    rate = builder.rate;
    repeat = builder.repeat;
    measures = new EnumMap<>(builder.measures);
    if (rate < 0) {
      throw new IllegalArgumentException("rate is " + rate + ", expected Mb/s above 0");
    }
    if (repeat < 1) {
      throw new IllegalArgumentException("repeat is " + repeat + ", expected 1 or more");
    }
  }

  /** Starts the first repeat, with no variant and no limit on the link. */
  public static Builder builder(String experiment, String contender) {
    return new Builder(experiment, contender);
  }

  public String experiment() {
    return experiment;
  }

  public String contender() {
    return contender;
  }

  /** Empty where the experiment has no variants. */
  public String variant() {
    return variant;
  }

  /** In Mb/s, or {@link #UNLIMITED}. */
  public int rate() {
    return rate;
  }

  /** Counts from 1. */
  public int repeat() {
    return repeat;
  }

  public OptionalDouble get(Measure measure) {
    Double value = measures.get(measure);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** Equal for two rows that measure the same thing in the same repeat. */
  public List<String> key() {
    String rateField = rate == UNLIMITED ? UNLIMITED_WORD : Integer.toString(rate);
    return Arrays.asList(experiment, contender, variant, rateField, Integer.toString(repeat));
  }

  static List<String> columns() {
    List<String> columns =
        new ArrayList<>(Arrays.asList("experiment", "contender", "variant", "rate", "repeat"));
    for (Measure measure : Measure.values()) {
      columns.add(measure.column());
    }
    return columns;
  }

  List<String> fields() {
    List<String> fields = new ArrayList<>(key());
    for (Measure measure : Measure.values()) {
      Double value = measures.get(measure);
      fields.add(
          value == null ? "" : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
    return fields;
  }

  static Run ofFields(List<String> fields) {
    if (fields.size() != columns().size()) {
      throw new IllegalArgumentException(
          "found " + fields.size() + " fields, expected " + columns().size());
    }
    String rate = fields.get(3);
    Builder run =
        builder(fields.get(0), fields.get(1))
            .variant(fields.get(2))
            .rate(rate.equals(UNLIMITED_WORD) ? UNLIMITED : count("rate", rate))
            .repeat(count("repeat", fields.get(4)));
    int column = 5;
    for (Measure measure : Measure.values()) {
      String field = fields.get(column++);
      if (!field.isEmpty()) {
        run.set(measure, number(measure.column(), field));
      }
    }
    return run.build();
  }

  private static int count(String column, String field) {
    if (!field.matches("[1-9][0-9]{0,8}")) {
      throw new IllegalArgumentException(
          column + " is '" + field + "', expected a whole number above 0");
    }
    return Integer.parseInt(field);
  }

  private static double number(String column, String field) {
    try {
      return new BigDecimal(field).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(column + " is '" + field + "', expected a number", e);
    }
  }

  // A row is one line, so that a torn one is recognised by its missing line end.
  private static String name(String column, String value, boolean required) {
    if (required && value.isEmpty()) {
      throw new IllegalArgumentException(column + " is empty");
    }
    if (value.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(column + " holds a control character");
    }
    return value;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Run && fields().equals(((Run) other).fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  @Override
  public String toString() {
    return Csv.join(fields());
  }

  /** Collects a row. {@link Measure} says what each number means. */
  public static final class Builder {
    private final String experiment;
    private final String contender;
    private final Map<Measure, Double> measures = new EnumMap<>(Measure.class);
    private String variant = "";
    private int rate = UNLIMITED;
    private int repeat = 1;

    private Builder(String experiment, String contender) {
      this.experiment = experiment;
      this.contender = contender;
    }

    public Builder variant(String variant) {
      this.variant = variant;
      return this;
    }

    public Builder rate(int megabitsPerSecond) {
      this.rate = megabitsPerSecond;
      return this;
    }

    public Builder repeat(int repeat) {
      this.repeat = repeat;
      return this;
    }

    public Builder bytes(long bytes) {
      return set(Measure.BYTES, (double) bytes);
    }

    public Builder seconds(double seconds) {
      return set(Measure.SECONDS, seconds);
    }

    public Builder waitSeconds(double seconds) {
      return set(Measure.WAIT_SECONDS, seconds);
    }

    public Builder wireBytes(long bytes) {
      return set(Measure.WIRE_BYTES, (double) bytes);
    }

    public Builder blocksInTheory(double blocks) {
      return set(Measure.BLOCKS_IN_THEORY, blocks);
    }

    public Builder cpuSeconds(double seconds) {
      return set(Measure.CPU_SECONDS, seconds);
    }

    public Builder busy(double share) {
      return set(Measure.BUSY, share);
    }

    public Builder memoryMib(double mib) {
      return set(Measure.MEMORY_MIB, mib);
    }

    private Builder set(Measure measure, double value) {
      if (!Double.isFinite(value) || value < 0) {
        throw new IllegalArgumentException(
            measure.column() + " is " + value + ", expected a finite number, 0 or more");
      }
      measures.put(measure, value);
      return this;
    }

    public Run build() {
      return new Run(this);
    }
  }
}
