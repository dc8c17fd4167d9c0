package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;
import org.doubler.raid.StripeRecord;

/** A stripe and where its members are now. Only agents get one: it names other users' blocks. */
public final class StripeMap implements Fields.Writable {
  private final long id;
  private final StripeRecord record;
  private final String repair;
  private final List<Source> sources;

  /**
   * @param repair the kind of repair, as in a policy
   * @param sources of one member's, the best comes first
   */
  public StripeMap(long id, StripeRecord record, String repair, List<Source> sources) {
    this.id = id;
    this.record = record;
    this.repair = repair;
    this.sources = sources;
  }

  public long id() {
    return id;
  }

  public StripeRecord record() {
    return record;
  }

  public String repair() {
    return repair;
  }

  public List<Source> sources() {
    return sources;
  }

  static StripeMap readFrom(DataInputStream in) throws IOException {
    StripeMap map =
        new StripeMap(
            in.readLong(),
            StripeRecord.readFrom(in),
            in.readUTF(),
            Fields.readList(in, Source::readFrom));
    Fields.require(
        map.sources.stream().allMatch(source -> map.record.member(source.index()).isPresent()),
        "a source is not the stripe's");
    return map;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(id);
    record.writeTo(out);
    out.writeUTF(repair);
    Fields.writeList(out, sources);
  }
}
