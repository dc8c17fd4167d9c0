package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.doubler.raid.Member;

/** One block of a RAID stripe: its replicas as HDFS has them, and its links as the disks do. */
public final class StripeMember {
  private final Member recorded;
  private final FileBlock live;
  private final Map<Node, Path> links;

  /** {@code live} is null if no file has the block any more. */
  StripeMember(Member recorded, FileBlock live, Map<Node, Path> links) {
    this.recorded = recorded;
    this.live = live;
    this.links = links;
  }

  /** Its place in the code: data first, then parity. */
  public int index() {
    return recorded.index();
  }

  public long length() {
    return recorded.length();
  }

  /** False once it was deleted, appended to or truncated. */
  public boolean isLive() {
    return live != null;
  }

  /** The block in its file, which for parity is the stripe's own. */
  public FileBlock block() {
    if (live == null) {
      throw new IllegalStateException("No file has " + this);
    }
    return live;
  }

  /** The one replica. */
  public Replica replica() {
    return block().replica();
  }

  /** The node of the one replica. */
  public Node node() {
    return replica().node();
  }

  public List<Node> replicaNodes() {
    return live == null ? Collections.emptyList() : live.nodes();
  }

  /** The running nodes that have a link to it. */
  public List<Node> linkNodes() {
    return new ArrayList<>(links.keySet());
  }

  /** The block file of its link on one of {@link #linkNodes}. */
  public Path linkFile(Node node) {
    return links.get(node);
  }

  /** The node whose link is the very files of a good replica. Of several, the first. */
  Optional<Node> holder() throws IOException {
    for (Replica replica : live == null ? Collections.<Replica>emptyList() : live.replicas()) {
      Path link = links.get(replica.node());
      try {
        if (link != null
            && Files.isSameFile(link, replica.blockFile())
            && Files.isSameFile(NodeDisk.metaOfLink(link), replica.metaFile())) {
          return Optional.of(replica.node());
        }
      } catch (NoSuchFileException goneSinceListed) {
        // Another replica may still do.
      }
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return String.format(
        "member %d (%s, linked on %s)",
        index(), live == null ? recorded.block() + " of no file" : live, linkNodes());
  }
}
