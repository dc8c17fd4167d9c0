package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** One of Hadoop's enabled policies, or one of the RAID layout's. Its maker fills it. */
public final class PolicyStatus implements Fields.Writable {
  public final Layout layout;
  public final String name;

  /** Both are 0 if the policy's keys do not parse, or are gone. */
  public int n;

  public int k;

  /** Why DoubleR does not follow it. Empty if it does. */
  public String problem = "";

  // The rest is the RAID layout's alone.
  public int racks;
  public String code = "";
  public String path = "";

  /** False once its keys are gone, and only its stripes are left. */
  public boolean isConfigured = true;

  public long stripes;

  // The bytes leave out stripes that are being replaced.
  public long dataBytes;
  public long parityBytes;

  /** What the data took at the replication that it had. */
  public long replicatedBytes;

  public PolicyStatus(Layout layout, String name) {
    this.layout = layout;
    this.name = name;
  }

  public static PolicyStatus striped(String name, String codec, int dataBlocks, int parityBlocks) {
    PolicyStatus policy = new PolicyStatus(Layout.STRIPED, name);
    policy.n = dataBlocks + parityBlocks;
    policy.k = dataBlocks;
    if (!codec.equals("rs") && !(codec.equals("xor") && parityBlocks == 1)) {
      policy.problem = "DoubleR has no code for it, so Hadoop repairs its files";
    }
    return policy;
  }

  /** On the disks, against replication. */
  public long savedBytes() {
    return replicatedBytes - dataBytes - parityBytes;
  }

  static PolicyStatus readFrom(DataInputStream in) throws IOException {
    PolicyStatus policy = new PolicyStatus(Parts.readEnum(in, Layout.class), in.readUTF());
    policy.n = in.readUnsignedShort();
    policy.k = in.readUnsignedShort();
    policy.problem = in.readUTF();
    policy.racks = in.readUnsignedShort();
    policy.code = in.readUTF();
    policy.path = in.readUTF();
    policy.isConfigured = in.readBoolean();
    policy.stripes = in.readLong();
    policy.dataBytes = in.readLong();
    policy.parityBytes = in.readLong();
    policy.replicatedBytes = in.readLong();
    return policy;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(layout.name());
    Parts.writeText(out, name, Parts.NAME_CHARS);
    out.writeShort(n);
    out.writeShort(k);
    Parts.writeText(out, problem, Parts.TEXT_CHARS);
    out.writeShort(racks);
    Parts.writeText(out, code, Parts.WORD_CHARS);
    Parts.writeText(out, path, Parts.TEXT_CHARS);
    out.writeBoolean(isConfigured);
    out.writeLong(stripes);
    out.writeLong(dataBytes);
    out.writeLong(parityBytes);
    out.writeLong(replicatedBytes);
  }
}
