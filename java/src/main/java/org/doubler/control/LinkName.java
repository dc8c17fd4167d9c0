package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.model.Fields;

/** Names one link on a node: the stripe that it is kept for, and the member. */
public final class LinkName implements Fields.Writable {
  private static final Pattern FILE_NAME = Pattern.compile("(\\d{1,19})_(-?\\d{1,19})_(\\d{1,19})");

  private final long stripeId;
  private final long blockId;
  private final long stamp;

  public LinkName(long stripeId, Block member) {
    this(stripeId, member.getBlockId(), member.getGenerationStamp());
  }

  private LinkName(long stripeId, long blockId, long stamp) {
    this.stripeId = stripeId;
    this.blockId = blockId;
    this.stamp = stamp;
  }

  /** The inverse of {@link #toString}. */
  public static Optional<LinkName> parse(String fileName) {
    Matcher parts = FILE_NAME.matcher(fileName);
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
              new LinkName(
                  Long.parseLong(parts.group(1)),
                  Long.parseLong(parts.group(2)),
                  Long.parseLong(parts.group(3))))
          .filter(name -> name.toString().equals(fileName));
    } catch (NumberFormatException tooLarge) {
      return Optional.empty();
    }
  }

  public long stripeId() {
    return stripeId;
  }

  /** Without a length. */
  public Block block() {
    return new Block(blockId, 0, stamp);
  }

  static LinkName readFrom(DataInputStream in) throws IOException {
    return new LinkName(in.readLong(), in.readLong(), in.readLong());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(stripeId);
    out.writeLong(blockId);
    out.writeLong(stamp);
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof LinkName)) {
      return false;
    }
    LinkName that = (LinkName) other;
    return stripeId == that.stripeId && blockId == that.blockId && stamp == that.stamp;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(stripeId) + Long.hashCode(blockId);
  }

  /** The name of the link's block file. */
  @Override
  public String toString() {
    return stripeId + "_" + blockId + "_" + stamp;
  }
}
