package org.doubler.demo;

import static org.doubler.demo.Words.count;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.lab.Await;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.doubler.lab.RaidPolicy;
import org.doubler.lab.RaidStripe;
import org.doubler.lab.Replica;
import org.doubler.lab.StripeMember;

/** The RAID layout: replicated files, encoded where they lie. */
final class Raided implements Contender {
  /** What one JVM runs in comfort on two cores. */
  private static final int MAX_NODES = 32;

  private final Code code;
  private final Method repair;

  private Raided(Code code, Method repair) {
    this.code = code;
    this.repair = repair;
  }

  /** The code that the user named, with its own repair. */
  static Raided of(String typed) {
    Code code;
    try {
      code = Code.named(typed);
    } catch (IllegalArgumentException e) {
      throw new DemoFailure("CODE: " + Words.printable(e.getMessage()));
    }
    int nodes = code.n() + code.racks();
    if (nodes > MAX_NODES) {
      throw new DemoFailure(
          String.format(
              "CODE: %s needs %d DataNodes, with a spare in each rack, and the demo runs at most %d.",
              code, nodes, MAX_NODES));
    }
    return new Raided(code, Method.AUTO);
  }

  /** The paper's baseline: Reed-Solomon of the same size, repaired from {@code k} whole blocks. */
  Raided baseline() {
    String name = "RS(" + code.n() + "," + code.k() + "," + code.racks() + ")";
    return new Raided(Code.named(name), Method.DIRECT);
  }

  @Override
  public String layout() {
    return "RAID layout";
  }

  @Override
  public String name() {
    return (repair == Method.DIRECT ? "direct " : "") + code;
  }

  @Override
  public List<String> boundNote() {
    return Arrays.asList(
        "For the RAID layout, the bound is the least that any code of this size sends for a",
        "full stripe. A stripe with fewer or shorter blocks can cost less.");
  }

  @Override
  public Lab start() throws IOException {
    return Lab.racks(code.racks(), rackSize() + 1)
        .blockBytes(BLOCK_BYTES)
        // The layout takes no file that its code would make larger.
        .set("dfs.replication", Math.max(3, (code.n() + code.k() - 1) / code.k()))
        .policies(
            new RaidPolicy("demo", Sample.HDFS_FOLDER, code.name())
                .repair(repair.toString())
                .onCommand())
        .start();
  }

  private int rackSize() {
    return code.n() / code.racks();
  }

  @Override
  public List<SampleFile> protect(Lab lab, List<SampleFile> files, Progress progress)
      throws IOException {
    progress.begin("Encoding, and dropping the spare replicas");
    String[] paths = files.stream().map(SampleFile::hdfsPath).toArray(String[]::new);
    List<FileReport> reports = lab.client().command(FilesRequest.Action.RAID, paths);
    List<SampleFile> encoded = new ArrayList<>();
    for (int i = 0; i < paths.length; i++) {
      FileReport report = reports.get(i);
      if (report.progress() == FileReport.Progress.FAILED) {
        throw new DemoFailure(files.get(i).name + " was not encoded: " + report.reason());
      } else if (report.progress() == FileReport.Progress.DONE) {
        encoded.add(files.get(i));
      } else {
        // It stays replicated, and Hadoop's copying of it would count as our repair.
        lab.admin().delete(new Path(paths[i]), false);
      }
    }
    if (encoded.isEmpty()) {
      progress.end("these files are too few or too small to pay for parity");
      return encoded;
    }
    lab.raid().awaitEncoded(Sample.HDFS_FOLDER);
    awaitAtRest(lab);
    long length = encoded.stream().mapToLong(file -> file.length).sum();
    int left = files.size() - encoded.size();
    progress.end(
        String.format(
            Locale.ROOT,
            "%s, %.2f times the data on disk%s",
            count(lab.raid().stripes().size(), "stripe"),
            (double) lab.raid().census().diskBytes() / (double) length,
            left == 0 ? "" : ", without " + count(left, "file") + " too small for parity"));
    return encoded;
  }

  @Override
  public void awaitAtRest(Lab lab) throws IOException {
    lab.raid().awaitSettled();
  }

  @Override
  public List<StoredBlock> blocks(Lab lab) throws IOException {
    List<StoredBlock> blocks = new ArrayList<>();
    for (RaidStripe stripe : lab.raid().stripes()) {
      for (StripeMember member : stripe.members()) {
        for (Replica replica : member.block().replicas()) {
          blocks.add(new Member(member.block(), replica, member.index() < code.k()));
        }
      }
    }
    return blocks;
  }

  @Override
  public Set<String> checkRepairs(Lab lab, int lostBlocks) throws IOException {
    // A block is counted just after it is reported.
    Await.until(
        "the agents to count " + count(lostBlocks, "rebuilt block"),
        () -> lab.agentCounters().total("RaidBlocksRebuilt") >= lostBlocks);
    return lab.agentCounters().texts("tag.Kernel");
  }

  /** The least that any code of this size can send for a block of a full stripe, in blocks. */
  private double lowerBound() {
    int filledRacks = code.k() / rackSize();
    return filledRacks == 0 ? 0 : (double) (code.racks() - 1) / (code.racks() - filledRacks);
  }

  private final class Member implements StoredBlock {
    private final FileBlock block;
    private final Replica replica;
    private final boolean isData;

    Member(FileBlock block, Replica replica, boolean isData) {
      this.block = block;
      this.replica = replica;
      this.isData = isData;
    }

    @Override
    public Replica replica() {
      return replica;
    }

    @Override
    public String hdfsPath() {
      return block.file();
    }

    @Override
    public OptionalLong fileOffset() {
      return isData ? OptionalLong.of(block.offset()) : OptionalLong.empty();
    }

    @Override
    public long boundBytes(int targetRack, long length) {
      return Math.round(lowerBound() * (double) length);
    }
  }
}
