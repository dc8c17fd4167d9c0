package org.doubler.raid;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.model.Fields;

/** All that is needed to decode a stripe. It never changes; {@code docs/raid-format.md} has it. */
public final class StripeRecord implements Fields.Writable {
  private static final int VERSION = 1;

  private final String policy;
  private final Shape shape;
  private final int subStripBytes;
  private final List<Member> members;

  /** {@code members} ascend by index. Data indexes that a short stripe lacks count as zeros. */
  public StripeRecord(String policy, Shape shape, int subStripBytes, List<Member> members) {
    this.policy = policy;
    this.shape = shape;
    this.subStripBytes = subStripBytes;
    this.members = Collections.unmodifiableList(new ArrayList<>(members));
  }

  /** This record with {@code member} added, or in place of the one at its index. */
  public StripeRecord with(Member member) {
    Map<Integer, Member> byIndex = new TreeMap<>();
    members.forEach(old -> byIndex.put(old.index(), old));
    byIndex.put(member.index(), member);
    return new StripeRecord(policy, shape, subStripBytes, new ArrayList<>(byIndex.values()));
  }

  /** The name of the policy that made the stripe. It may be gone, or have another code by now. */
  public String policy() {
    return policy;
  }

  public Shape shape() {
    return shape;
  }

  public CodeName code() {
    return shape.code();
  }

  public int subStripBytes() {
    return subStripBytes;
  }

  public List<Member> members() {
    return members;
  }

  public List<Member> data() {
    return members.subList(0, dataCount());
  }

  public List<Member> parity() {
    return members.subList(dataCount(), members.size());
  }

  private int dataCount() {
    int count = members.size();
    while (count > 0 && members.get(count - 1).index() >= code().k()) {
      count--;
    }
    return count;
  }

  public Optional<Member> member(int index) {
    return members.stream().filter(member -> member.index() == index).findFirst();
  }

  /** The member that has the ID and generation stamp of {@code block}. */
  public Optional<Member> memberFor(Block block) {
    return members.stream()
        .filter(member -> Block.matchingIdAndGenStamp(member.block(), block))
        .findFirst();
  }

  /** The length at each of the code's indexes. */
  public long[] lengths() {
    long[] lengths = new long[code().n()];
    members.forEach(member -> lengths[member.index()] = member.length());
    return lengths;
  }

  /** Whether it has all its parity and all its fingerprints, as a stored record does. */
  public boolean isWhole() {
    return parity().size() == code().parityBlocks()
        && members.stream().allMatch(member -> member.fingerprint().isPresent());
  }

  /** The stored form. */
  public byte[] toBytes() {
    if (!isWhole()) {
      throw new IllegalStateException("an unfinished stripe has no record");
    }
    return Envelope.seal(VERSION, this);
  }

  /** Reads the stored form, or says why it cannot. */
  public static StripeRecord fromBytes(byte[] bytes) throws IOException {
    StripeRecord record = Envelope.open(VERSION, bytes, StripeRecord::readFrom);
    Fields.require(record.isWhole(), "the record lacks parity or checksums");
    return record;
  }

  public static StripeRecord readFrom(DataInputStream in) throws IOException {
    StripeRecord record =
        new StripeRecord(
            in.readUTF(), Shape.readFrom(in), in.readInt(), Fields.readList(in, Member::readFrom));
    Fields.require(record.subStripBytes > 0, "a sub-strip is empty");
    int last = -1;
    for (Member member : record.members) {
      Fields.require(
          last < member.index() && member.index() < record.code().n(),
          "the members' indexes do not ascend within the code");
      last = member.index();
    }
    Fields.require(!record.data().isEmpty(), "a stripe has no data");
    return record;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(policy);
    shape.writeTo(out);
    out.writeInt(subStripBytes);
    Fields.writeList(out, members);
  }
}
