package org.doubler.hadoop;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.erasurecode.ErasureCodingWorker;

/** What the NameNode asked for, copied out of one of Hadoop's reconstruction tasks. */
public final class ReconstructionTask {
  /** A block of the group on a node. Only a target has a storage. */
  public static final class Holder {
    public final int index;
    public final DatanodeInfo node;
    public final StorageType storageType;
    public final String storageId;

    private Holder(int index, DatanodeInfo node, StorageType storageType, String storageId) {
      this.index = index;
      this.node = node;
      this.storageType = storageType;
      this.storageId = storageId;
    }
  }

  public final ExtendedBlock group;
  public final ErasureCodingPolicy policy;
  public final List<Holder> sources = new ArrayList<>();
  public final List<Holder> targets = new ArrayList<>();

  /** The transfers that Hadoop counts for the task, before it weighs them. */
  final int xmits;

  private ReconstructionTask(Reader fields, Runnable task) {
    group = (ExtendedBlock) Members.get(fields.group, task);
    policy = (ErasureCodingPolicy) Members.get(fields.policy, task);

    Object reader = Members.get(fields.reader, task);
    xmits = (Integer) Members.get(fields.xmits, reader);
    byte[] live = (byte[]) Members.get(fields.liveIndices, reader);
    DatanodeInfo[] liveNodes = (DatanodeInfo[]) Members.get(fields.sources, reader);
    for (int i = 0; i < live.length; i++) {
      sources.add(new Holder(live[i], liveNodes[i], null, null));
    }

    Object writer = Members.get(fields.writer, task);
    short[] lost = (short[]) Members.get(fields.targetIndices, writer);
    DatanodeInfo[] nodes = (DatanodeInfo[]) Members.get(fields.targets, writer);
    StorageType[] types = (StorageType[]) Members.get(fields.storageTypes, writer);
    String[] storages = (String[]) Members.get(fields.storageIds, writer);
    // The lost indexes ascend. With more targets than losses, Hadoop leaves the rest at 0.
    for (int i = 0; i < lost.length && (i == 0 || lost[i] > lost[i - 1]); i++) {
      targets.add(new Holder(lost[i], nodes[i], types[i], storages[i]));
    }
  }

  /** The private fields of Hadoop's task. Making one proves that this Hadoop has them all. */
  static final class Reader {
    private final Class<?> taskClass = sibling("StripedBlockReconstructor");
    private final Class<?> baseClass = sibling("StripedReconstructor");
    private final Class<?> readerClass = sibling("StripedReader");
    private final Class<?> writerClass = sibling("StripedWriter");

    private final Field group = Members.field(baseClass, "blockGroup", ExtendedBlock.class);
    private final Field policy = Members.field(baseClass, "ecPolicy", ErasureCodingPolicy.class);
    private final Field reader = Members.field(baseClass, "stripedReader", readerClass);
    private final Field writer = Members.field(taskClass, "stripedWriter", writerClass);
    private final Field xmits = Members.field(readerClass, "xmits", int.class);
    private final Field liveIndices = Members.field(readerClass, "liveIndices", byte[].class);
    private final Field sources = Members.field(readerClass, "sources", DatanodeInfo[].class);
    private final Field targetIndices = Members.field(writerClass, "targetIndices", short[].class);
    private final Field targets = Members.field(writerClass, "targets", DatanodeInfo[].class);
    private final Field storageIds = Members.field(writerClass, "targetStorageIds", String[].class);
    private final Field storageTypes =
        Members.field(writerClass, "targetStorageTypes", StorageType[].class);

    Reader() throws ReflectiveOperationException {}

    private static Class<?> sibling(String name) throws ClassNotFoundException {
      Class<?> worker = ErasureCodingWorker.class;
      return Class.forName(
          worker.getPackage().getName() + "." + name, false, worker.getClassLoader());
    }

    boolean canRead(Runnable task) {
      return task.getClass() == taskClass;
    }

    ReconstructionTask read(Runnable task) {
      return new ReconstructionTask(this, task);
    }
  }
}
