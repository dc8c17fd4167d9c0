package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import org.apache.hadoop.fs.StorageType;
import org.doubler.model.Fields;

/** A replica that is to be made, and the disk that the NameNode chose for it. */
public final class Destination implements Fields.Writable {
  private final Replica replica;
  private final StorageType storageType;
  private final String storageId;

  /** The replica's token allows writing. */
  public Destination(Replica replica, StorageType storageType, String storageId) {
    this.replica = replica;
    this.storageType = storageType;
    this.storageId = storageId;
  }

  public Replica replica() {
    return replica;
  }

  public StorageType storageType() {
    return storageType;
  }

  public String storageId() {
    return storageId;
  }

  static Destination readFrom(DataInputStream in) throws IOException {
    Replica replica = Replica.readFrom(in);
    String type = in.readUTF();
    for (StorageType known : StorageType.values()) {
      if (known.name().equals(type)) {
        return new Destination(replica, known, in.readUTF());
      }
    }
    throw new ProtocolException("a storage type is unknown to this Hadoop");
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    replica.writeTo(out);
    out.writeUTF(storageType.name());
    out.writeUTF(storageId);
  }
}
