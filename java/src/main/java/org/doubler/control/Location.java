package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.model.Fields;
import org.doubler.wire.Nodes;

/**
 * The stripe of a block that a file has now. Bytes that were deleted or truncated away have none,
 * whatever token the reader kept.
 */
public final class Location implements Fields.Writable {
  private final StripeMap stripe;
  private final int index;
  private final long length;
  private final String askerRack;
  private final List<DatanodeInfo> targets;

  /**
   * @param length how much of the member the block is; less than all after a truncate
   * @param askerRack the rack of the agent that asked
   * @param targets nodes with agents: a few from each of the stripe's racks, and from the reader's
   */
  public Location(
      StripeMap stripe, int index, long length, String askerRack, List<DatanodeInfo> targets) {
    this.stripe = stripe;
    this.index = index;
    this.length = length;
    this.askerRack = askerRack;
    this.targets = targets;
  }

  public StripeMap stripe() {
    return stripe;
  }

  public int index() {
    return index;
  }

  public long length() {
    return length;
  }

  public String askerRack() {
    return askerRack;
  }

  public List<DatanodeInfo> targets() {
    return targets;
  }

  /** The answer to a {@link LocateRequest}: nothing for a block that is in no stripe. */
  public static Optional<Location> readAnswer(DataInputStream in) throws IOException {
    if (!in.readBoolean()) {
      return Optional.empty();
    }
    Location location =
        new Location(
            StripeMap.readFrom(in),
            in.readUnsignedByte(),
            in.readLong(),
            in.readUTF(),
            Nodes.readList(in));
    Fields.require(
        location.stripe.record().member(location.index).isPresent(), "a block is not its stripe's");
    return Optional.of(location);
  }

  public static Fields.Writable answer(Optional<Location> location) {
    return out -> {
      out.writeBoolean(location.isPresent());
      if (location.isPresent()) {
        location.get().writeTo(out);
      }
    };
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    stripe.writeTo(out);
    out.writeByte(index);
    out.writeLong(length);
    out.writeUTF(askerRack);
    Nodes.writeList(out, targets);
  }
}
