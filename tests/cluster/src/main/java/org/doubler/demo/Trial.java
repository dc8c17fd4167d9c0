package org.doubler.demo;

import static java.util.stream.Collectors.toList;
import static org.doubler.demo.Words.count;
import static org.doubler.demo.Words.size;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Bytes;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.lab.Traffic;

/** Stores the sample on a new cluster, kills a node, reads, recovers, and checks every byte. */
final class Trial {
  /** Long, since a restart in the middle of repairs could have some done twice. */
  private static final int STUCK_HEARTBEATS = 16;

  private final Contender contender;
  private final Sample sample;
  private final Progress progress;
  private final Lab lab;
  private List<SampleFile> files;

  private Trial(Contender contender, Sample sample, Progress progress, Lab lab) {
    this.contender = contender;
    this.sample = sample;
    this.progress = progress;
    this.lab = lab;
  }

  /** There is no outcome if the contender protects none of the files. */
  static Optional<Outcome> run(Contender contender, Sample sample, Progress progress)
      throws IOException {
    progress.say("\n" + contender.layout() + ", with " + contender.name());
    progress.begin("Starting the cluster");
    try (Lab lab = contender.start()) {
      long racks = lab.nodes().stream().map(Node::rack).distinct().count();
      progress.end("a NameNode, and " + lab.nodes().size() + " DataNodes in " + racks + " racks");
      return new Trial(contender, sample, progress, lab).perform();
    }
  }

  private Optional<Outcome> perform() throws IOException {
    store();
    files = contender.protect(lab, sample.files, progress);
    return files.isEmpty() ? Optional.empty() : Optional.of(loseANode());
  }

  private Outcome loseANode() throws IOException {
    List<StoredBlock> blocks = contender.blocks(lab);
    Node victim =
        Collections.max(lab.nodes(), Comparator.comparingLong(node -> dataBytesOn(node, blocks)));
    List<StoredBlock> lost =
        blocks.stream().filter(block -> block.replica().node().equals(victim)).collect(toList());
    progress.begin("Killing the DataNode with the most data");
    lab.kill(victim);
    progress.end(victim + ", " + count(lost.size(), "block") + ", " + size(bytesOf(lost)));

    FileSystem neighbour = lab.client().inRack(victim.rack()).connect();
    Cost degradedRead = readLostData(neighbour, victim.rack(), lost);
    compareFiles("Reading every file while degraded", neighbour);
    Cost recovery = recover(victim, lost);
    Set<String> kernels = contender.checkRepairs(lab, lost.size());
    compareFiles("Reading every file again", neighbour);
    return new Outcome(contender, degradedRead, recovery, kernels);
  }

  private void store() throws IOException {
    progress.begin("Storing " + sample);
    FileSystem fs = lab.client().connect();
    long done = 0;
    long total = sample.bytes();
    for (SampleFile file : sample.files) {
      try (OutputStream out = fs.create(new Path(file.hdfsPath()))) {
        Files.copy(file.copy, out);
      }
      done += file.length;
      progress.advance(done, total);
    }
    progress.end("done");
  }

  private Cost readLostData(FileSystem fs, int rack, List<StoredBlock> lost) throws IOException {
    progress.begin("Reading up to 1 MiB of each lost data block");
    List<StoredBlock> data =
        lost.stream().filter(block -> block.fileOffset().isPresent()).collect(toList());
    Map<String, SampleFile> byPath = new HashMap<>();
    files.forEach(file -> byPath.put(file.hdfsPath(), file));
    Traffic before = lab.network().traffic();
    long bytes = 0;
    long bound = 0;
    int done = 0;
    for (StoredBlock block : data) {
      int length = (int) Math.min(Lab.CELL_BYTES, block.replica().length());
      compareRange(fs, byPath.get(block.hdfsPath()), block.fileOffset().getAsLong(), length);
      bytes += length;
      bound += block.boundBytes(rack, length);
      progress.advance(++done, data.size());
    }
    progress.end(count(data.size(), "read") + ", identical");
    return new Cost(data.size(), bytes, crossedSince(before), bound);
  }

  private void compareRange(FileSystem fs, SampleFile file, long offset, int length)
      throws IOException {
    byte[] expected = new byte[length];
    byte[] read = new byte[length];
    try (RandomAccessFile original = new RandomAccessFile(file.copy.toFile(), "r");
        FSDataInputStream in = fs.open(new Path(file.hdfsPath()))) {
      original.seek(offset);
      original.readFully(expected);
      in.readFully(offset, read);
    }
    if (!Arrays.equals(expected, read)) {
      throw new DemoFailure("A degraded read of " + file.name + " at " + offset + " was wrong.");
    }
  }

  private void compareFiles(String step, FileSystem fs) throws IOException {
    progress.begin(step);
    long done = 0;
    long total = files.stream().mapToLong(file -> file.length).sum();
    for (SampleFile file : files) {
      try (InputStream in = fs.open(new Path(file.hdfsPath()))) {
        if (!Bytes.same(file.copy, in)) {
          throw new DemoFailure("What HDFS returned differs from " + file.name + ".");
        }
      }
      done += file.length;
      progress.advance(done, total);
    }
    progress.end("identical");
  }

  private Cost recover(Node victim, List<StoredBlock> lost) throws IOException {
    progress.begin("Recovering the node's blocks");
    Traffic before = lab.network().traffic();
    lab.declareDead(victim);
    Map<Long, Replica> asRebuilt = new HashMap<>();
    Await.until(
        "the lost blocks to be rebuilt",
        () -> {
          lab.restartNameNodeIfStuck(STUCK_HEARTBEATS);
          liveReplicas().forEach(asRebuilt::putIfAbsent);
          long done = lost.stream().filter(block -> asRebuilt.containsKey(idOf(block))).count();
          progress.advance(done, lost.size());
          return done == lost.size();
        });
    long crossed = crossedSince(before);
    // Hadoop may yet move a rebuilt block, and its files would go while we read them.
    contender.awaitAtRest(lab);
    Map<Long, Replica> atRest = liveReplicas();
    long bound = 0;
    for (StoredBlock block : lost) {
      Replica original = block.replica();
      if (!atRest.get(idOf(block)).isIdenticalTo(original)) {
        throw new DemoFailure(original.block() + " was rebuilt with different bytes.");
      }
      bound += block.boundBytes(asRebuilt.get(idOf(block)).rack(), original.length());
    }
    progress.end(count(lost.size(), "block") + " rebuilt, identical");
    return new Cost(lost.size(), bytesOf(lost), crossed, bound);
  }

  private Map<Long, Replica> liveReplicas() throws IOException {
    Map<Long, Replica> byId = new HashMap<>();
    for (StoredBlock block : contender.blocks(lab)) {
      if (block.replica().node().isRunning()) {
        byId.put(idOf(block), block.replica());
      }
    }
    return byId;
  }

  private long crossedSince(Traffic before) {
    return lab.network().traffic().since(before).crossRackBytes();
  }

  private static long dataBytesOn(Node node, List<StoredBlock> blocks) {
    return blocks.stream()
        .filter(block -> block.replica().node().equals(node) && block.fileOffset().isPresent())
        .mapToLong(block -> block.replica().length())
        .sum();
  }

  private static long bytesOf(List<StoredBlock> blocks) {
    return blocks.stream().mapToLong(block -> block.replica().length()).sum();
  }

  private static long idOf(StoredBlock block) {
    return block.replica().block().getBlockId();
  }
}
