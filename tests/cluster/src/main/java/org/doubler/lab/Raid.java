package org.doubler.lab;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest.Action;

/**
 * The RAID layout of a lab. Its waits judge by a {@link Census}, and fail with what is still wrong.
 *
 * <pre>{@code
 * try (Lab lab = Lab.racks(3, 4).policies(RaidPolicy.of("/cold", "DRC(9,6,3)")).start()) {
 *   Content file = lab.raid().write("/cold/a", 6 * Lab.BLOCK_BYTES);
 *   lab.raid().awaitEncoded("/cold");
 *   lab.lose(lab.raid().stripes("/cold/a").get(0).member(0).node());
 *   lab.raid().awaitSettled();
 *   file.verify(lab.admin());
 * }
 * }</pre>
 */
public final class Raid {
  private static final String BEAN = "Hadoop:service=*,name=DoubleRRaidNode*";

  private final Lab lab;

  Raid(Lab lab) {
    this.lab = lab;
  }

  /** Replaces all policies in the NameNode's files. It reads them within ten heartbeats. */
  public void setPolicies(RaidPolicy... policies) throws IOException {
    for (Daemon nameNode : lab.nameNodes()) {
      nameNode.unset(key -> key.startsWith(RaidPolicy.KEY_PREFIX));
      for (RaidPolicy policy : policies) {
        policy.settings().forEach(nameNode::set);
      }
    }
    set(RaidPolicy.NAMES_KEY, Arrays.stream(policies).map(RaidPolicy::name).collect(joining(",")));
  }

  /** Changes one key in the NameNode's files, with no restart. */
  public void set(String key, Object value) throws IOException {
    for (Daemon nameNode : lab.nameNodes()) {
      nameNode.set(key, value);
      nameNode.writeSiteFiles(lab.settings().forHost(nameNode.host()));
    }
  }

  /** Writes a file with three replicas, through a default client. */
  public Content write(String path, long length) throws IOException {
    return write(lab.client(), path, length);
  }

  /** The client may have a user, a rack, and its own {@code dfs.replication} or block size. */
  public Content write(Client writer, String path, long length) throws IOException {
    try (DistributedFileSystem fs = writer.connect()) {
      return new Content(path, length).writeTo(fs);
    }
  }

  /**
   * Has a file, or all under a folder, encoded whatever its age, and does {@link #awaitEncoded}.
   */
  public void encode(String path) throws IOException {
    String[] files =
        census().blocks(path).stream().map(FileBlock::file).distinct().toArray(String[]::new);
    List<FileReport> reports = lab.client().command(Action.RAID, files);
    for (int i = 0; i < files.length; i++) {
      if (reports.get(i).progress() != FileReport.Progress.DONE) {
        throw new IOException(files[i] + " was not encoded: " + reports.get(i).reason());
      }
    }
    awaitEncoded(path);
  }

  public Census census() throws IOException {
    for (Node node : lab.nodes()) {
      node.requireAlive();
    }
    return new Census(
        new Namespace(lab.admin().getClient(), lab::nodeAt), lab.runningNodes(), lab.otherPools());
  }

  public List<RaidStripe> stripes() throws IOException {
    return census().stripes();
  }

  /** See {@link Census#stripes(String)}. */
  public List<RaidStripe> stripes(String path) throws IOException {
    return census().stripes(path);
  }

  /** See {@link Census#blocks}. */
  public List<FileBlock> blocks(String path) throws IOException {
    return census().blocks(path);
  }

  /** One of the RaidNode's own gauges, such as {@code Stripes} or {@code Backlog}. */
  public long metric(String name) throws IOException {
    Map<String, String> metrics = lab.nameNode().bean(BEAN);
    if (!metrics.containsKey(name)) {
      throw new IOException("The RaidNode has no metric " + name + " among " + metrics.keySet());
    }
    return Long.parseLong(metrics.get(name));
  }

  /** See {@link Census#notEncoded}. Spare replicas may still be on the disks. */
  public void awaitEncoded(String path) throws IOException {
    Await.untilClear(path + " to be encoded", () -> census().notEncoded(path));
  }

  /** See {@link Census#notReplicated}. */
  public void awaitReplicated(String path) throws IOException {
    Await.untilClear(path + " to be replicated", () -> census().notReplicated(path));
  }

  /** Waits until there is no {@link Census#damage}. Rebuilt blocks may lie in the wrong rack. */
  public void awaitHealthy() throws IOException {
    Await.untilClear("every block to be back", () -> census().damage());
  }

  /** See {@link Census#litter}. */
  public void awaitNoLitter() throws IOException {
    Await.untilClear("the litter to go", () -> census().litter());
  }

  /**
   * Waits until nothing is damaged, misplaced or litter, and neither Hadoop nor the RaidNode has
   * work in hand. Each rack needs enough running nodes for that.
   */
  public void awaitSettled() throws IOException {
    Await.untilClear("the RAID layout to settle", this::unsettled);
  }

  private Optional<String> unsettled() throws IOException {
    Optional<String> found = untidy();
    if (!found.isPresent()) {
      long backlog = metric("Backlog");
      found = backlog == 0 ? lab.workInHand() : Optional.of("the RaidNode's backlog is " + backlog);
    }
    // The work that just ended may have left something.
    return found.isPresent() ? found : untidy();
  }

  private Optional<String> untidy() throws IOException {
    Census census = census();
    return Census.first(census.damage(), census.misplacement(), census.litter());
  }
}
