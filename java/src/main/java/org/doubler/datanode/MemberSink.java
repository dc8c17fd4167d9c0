package org.doubler.datanode;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.raid.Fingerprint;
import org.doubler.raid.Member;
import org.doubler.repair.Rebuild;

/** Takes one whole member's bytes, and stores them only if they match what was recorded. */
final class MemberSink implements Rebuild.Sink, Closeable {
  /** Opens the place where the bytes go. */
  interface Opener {
    ReplicaWriter.Store open(DataChecksum checksum) throws IOException;
  }

  /** Bytes that passed every checksum on their way, and still are not the member's. */
  static final class Mismatch extends IOException {
    private static final long serialVersionUID = 1;

    private Mismatch(Member member) {
      super(member.block() + " does not have the checksum recorded when it was encoded");
    }
  }

  private final Member member;
  private final Opener opener;
  private final long keptBytes;
  private final CRC32 crc = new CRC32();
  private DataChecksum checksum;
  private ReplicaWriter writer;
  private long taken;

  /** Only checks. */
  MemberSink(Member member) {
    this(member, null, 0);
  }

  /** Stores the first {@code keptBytes}. The rest is needed for the check alone. */
  MemberSink(Member member, Opener opener, long keptBytes) {
    this.member = member;
    this.opener = opener;
    this.keptBytes = keptBytes;
  }

  @Override
  public void storedWith(DataChecksum offered) throws IOException {
    if (checksum == null) {
      checksum = member.fingerprint().map(Fingerprint::storedWith).orElse(offered);
      writer =
          opener == null ? null : new ReplicaWriter(opener.open(checksum), checksum, keptBytes);
    }
  }

  @Override
  public void accept(int block, long offset, ByteBuffer bytes) throws IOException {
    crc.update(bytes.duplicate());
    taken += bytes.remaining();
    if (offset < keptBytes) {
      bytes.limit(bytes.position() + (int) Math.min(bytes.remaining(), keptBytes - offset));
      writer.write(offset, bytes);
    }
  }

  /** Checks the bytes, and then commits them. */
  Fingerprint finish() throws IOException {
    int found = (int) crc.getValue();
    if (taken != member.length()
        || member.fingerprint().filter(recorded -> recorded.crc() != found).isPresent()) {
      throw new Mismatch(member);
    }
    if (writer != null) {
      writer.commit();
    }
    return new Fingerprint(found, checksum);
  }

  @Override
  public void close() throws IOException {
    if (writer != null) {
      writer.close();
    }
  }
}
