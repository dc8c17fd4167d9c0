package org.doubler.experiments.trial;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.doubler.experiments.plan.Shape;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.site.Host;
import org.doubler.experiments.site.Site;
import org.doubler.lab.Await;

/** Files of one stripe each, and as many as it takes to give a node of rack 0 its blocks. */
final class DataSet {
  /** Enough to pay for any code's parity, and quicker to write than three. */
  private static final short REPLICAS = 2;

  private static final int MAX_TRIES_FOR_EACH = 40;

  final Shape shape;

  /** Cross-rack blocks for each one lost. Stock Hadoop has no plan to ask. */
  final Optional<Double> theory;

  private final Site site;
  private final Path folder;
  private final int wantedBlocks;
  private final Map<String, Sample> files = new LinkedHashMap<>();
  private int groupsWithParityHere;

  DataSet(Site site, Shape shape) throws IOException {
    this.site = site;
    this.shape = shape;
    folder = new Path("/" + shape.name());
    theory = site.hasDoubleR ? Optional.of(Theory.crossRackBlocks(shape)) : Optional.empty();
    long forTraffic = Math.round(shape.crossRackBytes / theory.orElse(1.0) / shape.blockBytes);
    wantedBlocks = (int) Math.max(shape.lostBlocks, forTraffic);
  }

  /** With {@code forReads}, rack 0 is sure to hold a data block too. */
  void store(boolean forReads) throws IOException {
    site.gateway.setRate(Run.UNLIMITED);
    site.fs.mkdirs(folder);
    if (shape.isStriped) {
      site.fs.setErasureCodingPolicy(folder, Shape.STRIPED_POLICY);
    }
    for (int lacking = wantedBlocks; lacking > 0; ) {
      // The fullest node has more than its share, so this errs on the low side.
      int stripes =
          site.nodes.size() == shape.n() ? lacking : lacking * site.nodes.size() / (shape.n() + 1);
      add(Math.max(1, stripes));
      List<Stored> all = Stored.all(site.fs);
      int most = candidates().stream().mapToInt(node -> on(node, all).size()).max().getAsInt();
      boolean lacksData = candidates().stream().allMatch(node -> dataOn(node, all).isEmpty());
      lacking = Math.max(wantedBlocks - most, forReads && lacksData ? 1 : 0);
    }
    site.settle();
  }

  private void add(int stripes) throws IOException {
    int wanted = files.size() + stripes;
    for (int tries = 1; files.size() < wanted; tries++) {
      if (tries > MAX_TRIES_FOR_EACH * stripes) {
        throw new IOException("Hadoop never places a group as a fair sample needs it");
      }
      String path = folder + "/" + files.size();
      Sample file = new Sample(path, (long) shape.k() * shape.blockBytes);
      // As if written from any rack. Hadoop gives the writer's own the first blocks of every group,
      // and since it repairs from the first six, the victim's would always be its cheapest.
      Path draft = file.path.suffix(".draft");
      file.writeTo(
          site.fs
              .createFile(draft)
              .ignoreClientLocality()
              .replication(REPLICAS)
              .blockSize(shape.blockBytes)
              .build());
      // The RaidNode found it open, and would look again only after ten heartbeats.
      site.fs.rename(draft, file.path);
      if (keepsTheSampleFair(path, wanted)) {
        files.put(path, file);
      } else {
        site.fs.delete(file.path, false);
      }
    }
    Await.untilClear(shape.code + " to be stored", this::notStored);
  }

  /**
   * On three racks Hadoop gives one rack all of a group's parity. To repair there, stock Hadoop
   * fetches six blocks from other racks, and elsewhere four. That is a third of the groups in the
   * long run, but in a dozen it could be any share, and the comparison would depend on luck.
   */
  private boolean keepsTheSampleFair(String path, int groups) throws IOException {
    if (!shape.isStriped
        || site.hasDoubleR
        || site.nodes.stream().anyMatch(node -> node.isInRack(3))) {
      return true;
    }
    List<Stored> all = Stored.all(site.fs);
    boolean onlyParity =
        candidates().stream()
            .flatMap(node -> on(node, all).stream())
            .noneMatch(stored -> stored.file.equals(path) && stored.index < shape.k());
    int share = Math.round(groups / 3f);
    boolean fair =
        onlyParity
            ? groupsWithParityHere < share
            : files.size() - groupsWithParityHere < groups - share;
    groupsWithParityHere += fair && onlyParity ? 1 : 0;
    return fair;
  }

  private Optional<String> notStored() throws IOException {
    if (!shape.isStriped) {
      for (Sample file : files.values()) {
        if (site.fs.getFileStatus(file.path).getReplication() > 1) {
          return Optional.of(file.path + " is not encoded");
        }
      }
    }
    int expected = files.size() * shape.n();
    int found = Stored.all(site.fs).size();
    return found == expected
        ? Optional.empty()
        : Optional.of("the cluster has " + found + " blocks, and not " + expected);
  }

  private List<Host> candidates() {
    return site.nodes.stream().filter(node -> node.isInRack(0)).collect(toList());
  }

  static List<Stored> on(Host node, List<Stored> all) {
    return all.stream().filter(stored -> stored.node.equals(node.name)).collect(toList());
  }

  List<Stored> dataOn(Host node, List<Stored> all) {
    List<Stored> data = new ArrayList<>(on(node, all));
    data.removeIf(stored -> !files.containsKey(stored.file) || stored.index >= shape.k());
    return data;
  }

  /**
   * The node of rack 0 whose share is nearest to what the plan wants lost. A block with no mate in
   * its rack may be rebuilt in any that is free, so where racks have one node, any may be next.
   */
  Host victim(List<Stored> all) {
    List<Host> nodes = candidates().size() == 1 ? site.nodes : candidates();
    return nodes.stream()
        .filter(node -> !on(node, all).isEmpty())
        .min(
            Comparator.<Host>comparingInt(node -> Math.abs(on(node, all).size() - wantedBlocks))
                .thenComparingInt(node -> -on(node, all).size()))
        .orElseThrow(() -> new IllegalStateException("Rack 0 holds no block any more"));
  }

  /** The node of rack 0 with the most data blocks. */
  Host victimOfReads(List<Stored> all) {
    return Collections.max(candidates(), Comparator.comparingInt(node -> dataOn(node, all).size()));
  }

  Sample fileOf(Stored stored) {
    return files.get(stored.file);
  }

  /** Reads every byte back, and then leaves the cluster empty. */
  void checkAndDelete() throws IOException {
    site.gateway.setRate(Run.UNLIMITED);
    for (Sample file : files.values()) {
      file.readAndCheck(site.fs);
    }
    site.fs.delete(folder, true);
    Await.until("the parity to be deleted", () -> Stored.all(site.fs).isEmpty());
  }

  /** Fails unless the gateway carried what rebuilding these bytes takes, or more. */
  void requireTraffic(long rebuiltBytes, long wireBytes) throws IOException {
    // With no rack holding more than three blocks of RS-6-3, Hadoop fetches at least four.
    double least = theory.orElse(4.0);
    if (wireBytes < least * rebuiltBytes) {
      throw new IOException(
          String.format(
              "Only %d bytes crossed racks for %d rebuilt, and %s needs %.2f times as many",
              wireBytes, rebuiltBytes, shape.code, least));
    }
  }
}
