package org.doubler.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.RepairBound;
import org.doubler.lab.Replica;

/** Hadoop's own erasure-coded files. */
final class Striped implements Contender {
  private static final int RACKS = 3;

  /** A rack holds three blocks of a group, and has a node to spare for their repair. */
  private static final int NODES_IN_RACK = 4;

  /** Small, so that a little data makes enough groups for every node to lose several. */
  private static final int BLOCK_BYTES = 4 << 20;

  private final String policy;
  private final Install install;

  Striped(String policy, Install install) {
    this.policy = policy;
    this.install = install;
  }

  @Override
  public String name() {
    return isLayered() ? "DoubleR" : "stock Hadoop";
  }

  @Override
  public boolean isLayered() {
    return install == Install.FULL;
  }

  @Override
  public Lab start() throws IOException {
    Lab lab =
        Lab.racks(RACKS, NODES_IN_RACK).install(install).set("dfs.blocksize", BLOCK_BYTES).start();
    lab.stripe(Sample.HDFS_FOLDER, policy);
    return lab;
  }

  @Override
  public void awaitProtected(Lab lab) throws IOException {
    lab.awaitPlaced();
  }

  @Override
  public List<StoredBlock> blocks(Lab lab) throws IOException {
    List<StoredBlock> blocks = new ArrayList<>();
    for (BlockGroup group : lab.groups(Sample.HDFS_FOLDER)) {
      group.replicas().forEach(replica -> blocks.add(new Member(group, replica)));
    }
    return blocks;
  }

  private static final class Member implements StoredBlock {
    private final BlockGroup group;
    private final Replica replica;

    Member(BlockGroup group, Replica replica) {
      this.group = group;
      this.replica = replica;
    }

    @Override
    public Replica replica() {
      return replica;
    }

    @Override
    public String hdfsPath() {
      return group.file();
    }

    @Override
    public OptionalLong fileOffset() {
      return replica.index() < group.policy().getNumDataUnits()
          ? OptionalLong.of(group.fileOffsetOf(replica.index()))
          : OptionalLong.empty();
    }

    @Override
    public long boundBytes(int targetRack, long length) {
      return RepairBound.crossRackBytes(group, replica, targetRack, length);
    }
  }
}
