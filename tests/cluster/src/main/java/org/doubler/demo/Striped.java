package org.doubler.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Counters;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.RepairBound;
import org.doubler.lab.Replica;

/** Hadoop's own erasure-coded files. */
final class Striped implements Contender {
  private static final int RACKS = 3;

  /** A rack holds three blocks of a group, and has a node to spare for their repair. */
  private static final int NODES_IN_RACK = 4;

  private final String policy;
  private final Install install;

  Striped(String policy, Install install) {
    this.policy = policy;
    this.install = install;
  }

  @Override
  public String layout() {
    return "Hadoop's " + policy;
  }

  @Override
  public String name() {
    return isLayered() ? "DoubleR" : "stock Hadoop";
  }

  private boolean isLayered() {
    return install == Install.FULL;
  }

  @Override
  public List<String> boundNote() {
    return Arrays.asList(
        "For Hadoop's layout, the bound is the least payload for the very groups that lost",
        "blocks. It is lower for small files and the ends of files, whose groups are short.");
  }

  @Override
  public Lab start() throws IOException {
    Lab lab = Lab.racks(RACKS, NODES_IN_RACK).install(install).blockBytes(BLOCK_BYTES).start();
    lab.stripe(Sample.HDFS_FOLDER, policy);
    return lab;
  }

  @Override
  public List<SampleFile> protect(Lab lab, List<SampleFile> files, Progress progress)
      throws IOException {
    awaitAtRest(lab);
    return files;
  }

  @Override
  public void awaitAtRest(Lab lab) throws IOException {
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

  @Override
  public Set<String> checkRepairs(Lab lab, int lostBlocks) throws IOException {
    if (!isLayered()) {
      return Collections.emptySet();
    }
    // A task is counted just after its block is reported.
    Await.until(
        "the DataNodes to count their repairs",
        () -> lab.hadoopCounters().total("EcReconstructionTasks") >= lostBlocks);
    Counters agents = lab.agentCounters();
    if (agents.total("Fallbacks") > 0 || agents.total("BlocksRebuilt") < lostBlocks) {
      throw new DemoFailure(
          String.format(
              "DoubleR rebuilt %d of %d blocks, and fell back to Hadoop's repair %s.",
              agents.total("BlocksRebuilt"),
              lostBlocks,
              Words.count(agents.total("Fallbacks"), "time")));
    }
    return agents.texts("tag.Kernel");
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
