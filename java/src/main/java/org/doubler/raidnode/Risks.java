package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.doubler.hadoop.GroupQueues;
import org.doubler.raid.StripeRecord;
import org.doubler.status.Layout;
import org.doubler.status.Risk;
import org.doubler.status.Snapshot;

/** Lists the stripes of both layouts that are nearest to loss. */
final class Risks {
  /** Of each of Hadoop's lists, which keeps the hold of the lock short. */
  private static final int MAX_GROUPS_WEIGHED = 500;

  private final Namespace namespace;
  private final boolean withPaths;

  Risks(Namespace namespace, boolean withPaths) {
    this.namespace = namespace;
    this.withPaths = withPaths;
  }

  /** {@code queues} is null on a Hadoop whose queues cannot be read. */
  List<Risk> worst(GroupQueues queues, Shared shared) throws IOException {
    Map<StripeEntry, Integer> stripes = new LinkedHashMap<>();
    // Looked at anew, since the monitor leaves a stripe alone while it is being repaired.
    for (StripeEntry stripe : shared.tally.worst(Snapshot.MAX_RISKS)) {
      stripes.put(stripe, shared.observer.observe(stripe, shared.agents.cluster()).view.spare());
    }
    List<Risk> risks =
        namespace.read(
            () -> {
              List<Risk> found = new ArrayList<>();
              stripes.forEach((stripe, spare) -> found.add(of(stripe, spare)));
              if (queues != null) {
                // Hadoop also queues whole groups, to move them, and may put those first.
                queues.first(MAX_GROUPS_WEIGHED).stream()
                    .filter(group -> spareOf(group) < group.getParityBlockNum())
                    .sorted(Comparator.comparingInt(this::spareOf))
                    .limit(Snapshot.MAX_RISKS)
                    .forEach(group -> found.add(of(group)));
              }
              return found;
            });
    risks.sort(Comparator.<Risk>comparingInt(risk -> risk.spare).thenComparing(risk -> risk.name));
    return risks.subList(0, Math.min(risks.size(), Snapshot.MAX_RISKS));
  }

  private int spareOf(BlockInfoStriped group) {
    return GroupQueues.spareOf(namespace.blocks, group);
  }

  private Risk of(BlockInfoStriped group) {
    return new Risk(
        Layout.STRIPED,
        group.getBlockName(),
        group.getErasureCodingPolicy().getName(),
        spareOf(group),
        pathOf(group));
  }

  /** Of its files, it names one whose own block is missing. */
  private Risk of(StripeEntry stripe, int spare) {
    StripeRecord record = stripe.record();
    String path =
        record.data().stream()
            .map(member -> namespace.stored(member.block()))
            .filter(Objects::nonNull)
            .min(
                Comparator.comparingInt(block -> namespace.blocks.countNodes(block).liveReplicas()))
            .map(this::pathOf)
            .orElse("");
    return new Risk(Layout.RAID, "stripe " + stripe.id, record.code().toString(), spare, path);
  }

  private String pathOf(BlockInfo block) {
    INode file = withPaths ? namespace.inode(block.getBlockCollectionId()) : null;
    return file == null ? "" : file.getFullPathName();
  }
}
