package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.doubler.model.Fields;

/** What an agent tells the RaidNode of itself. Counts are since its start. Its maker fills it. */
public final class Vitals implements Fields.Writable {
  public static final int MAX_RACKS = 256;
  public static final int MAX_RACK_CHARS = Parts.NAME_CHARS;
  public static final int MAX_TROUBLES = 8;
  static final int MAX_COUNTERS = 128;

  /** Stands for racks past {@link #MAX_RACKS}, and those that the NameNode does not know. */
  public static final String OTHER_RACKS = "other racks";

  /** A random number for this start of the agent, by which a reset of its counts is known. */
  public long run;

  /** By the agent's clock, which starts anywhere. */
  public long takenAtMillis;

  public String release = "";
  public int protocol;
  public String kernel = "";
  public final List<Trouble> troubles = new ArrayList<>();

  /** By the names that they have in JMX. */
  public final Map<String, Long> counters = new TreeMap<>();

  /** Bytes received from each other rack. */
  public final Map<String, Long> bytesFromRack = new TreeMap<>();

  public static Vitals readFrom(DataInputStream in) throws IOException {
    Vitals vitals = new Vitals();
    vitals.run = in.readLong();
    vitals.takenAtMillis = in.readLong();
    vitals.release = Parts.readText(in, Parts.WORD_CHARS);
    vitals.protocol = in.readUnsignedShort();
    vitals.kernel = Parts.readText(in, Parts.WORD_CHARS);
    vitals.troubles.addAll(Fields.readList(in, MAX_TROUBLES, "troubles", Trouble::readFrom));
    Parts.readCounts(in, MAX_COUNTERS, vitals.counters);
    Parts.readCounts(in, MAX_RACKS + 1, vitals.bytesFromRack);
    return vitals;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(run);
    out.writeLong(takenAtMillis);
    Parts.writeText(out, release, Parts.WORD_CHARS);
    out.writeShort(protocol);
    Parts.writeText(out, kernel, Parts.WORD_CHARS);
    Fields.writeList(out, troubles.subList(0, Math.min(troubles.size(), MAX_TROUBLES)));
    Parts.writeCounts(out, counters);
    Parts.writeCounts(out, bytesFromRack);
  }
}
