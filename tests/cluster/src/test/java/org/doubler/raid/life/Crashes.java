package org.doubler.raid.life;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Content;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.raid.Home;

/** Kills the NameNode or an agent at one step of a stripe's life, and then loses a node. */
abstract class Crashes extends HastenedRaidLab {
  /** As they can be seen from outside. Those from the fifth on follow the deletion of a mate. */
  enum Step {
    DRAFTED,
    DATA_LINKED,
    ENCODING,
    SEALED,
    LOWERED,
    REGROUPING,
    TWO_STRIPES,
    RETIRED
  }

  Crashes(LabBuilder builder) throws IOException {
    // Slow enough that each step lasts longer than a look at it.
    super(builder.set("dfs.doubler.raid.bandwidth", "600k"));
  }

  void crashAt(Step step, boolean nameNode) throws IOException {
    List<Content> files = new ArrayList<>();
    for (int number = 0; number < 6; number++) {
      files.add(raid.write("/new/" + number, BLOCK - number));
    }
    fs.rename(new Path("/new"), new Path("/eager"));
    files.replaceAll(file -> file.at(file.path().replace("/new", "/eager")));
    long first = 0;
    if (step.compareTo(Step.REGROUPING) >= 0) {
      raid.awaitEncoded("/eager");
      first = stripeOf(files.get(0)).id();
      fs.delete(path(files.remove(0)), false);
    }
    awaitStep(step, first);

    Node busiest = busiestNode(files.get(0));
    if (nameNode) {
      lab.restartNameNode();
    } else {
      lab.restart(busiest);
    }
    Node lost = raid.blocks(files.get(1).path()).get(0).nodes().get(0);
    lab.lose(lost);
    awaitReadable("/eager");
    verify(files);

    lab.restart(lost);
    raid.awaitEncoded("/eager");
    raid.awaitSettled();
    verify(files);
  }

  private void awaitStep(Step step, long firstStripe) throws IOException {
    // With no pause, unlike Await: a step may last only a moment.
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (!hasReached(step, firstStripe)) {
      assertTrue(System.nanoTime() < deadline, "never saw " + step);
    }
  }

  /** A step that has been passed counts too, so a slow look makes a later crash and no failure. */
  private boolean hasReached(Step step, long firstStripe) throws IOException {
    switch (step) {
      case DRAFTED:
        return !list(Home.DRAFTS).isEmpty() || hasReached(Step.SEALED, 0);
      case DATA_LINKED:
        return !nodesWith("doubler/[0-9a-f]{2}/.*").isEmpty();
      case ENCODING:
        return (nodesWith("doubler/[0-9a-f]{2}/.*").size() >= 6
                && !nodesWith("tmp/blk_.*").isEmpty())
            || hasReached(Step.SEALED, 0);
      case SEALED:
        return !sealed().isEmpty();
      case LOWERED:
        return list("/eager").stream().anyMatch(file -> file.getReplication() == 1);
      case REGROUPING:
        return !list(Home.DRAFTS).isEmpty() || hasReached(Step.TWO_STRIPES, firstStripe);
      case TWO_STRIPES:
        return sealed().stream().anyMatch(id -> id != firstStripe);
      default:
        return !sealed().contains(firstStripe);
    }
  }

  private List<Long> sealed() throws IOException {
    List<Long> ids = new ArrayList<>();
    for (FileStatus folder : list(Home.STRIPES)) {
      list(folder.getPath().toString())
          .forEach(file -> ids.add(Long.parseLong(file.getPath().getName())));
    }
    return ids;
  }

  private List<FileStatus> list(String folder) throws IOException {
    try {
      return Arrays.asList(fs.listStatus(new Path(folder)));
    } catch (FileNotFoundException notYet) {
      return Collections.emptyList();
    }
  }

  /** Those with such a file in their block pool's folder. */
  private List<Node> nodesWith(String pattern) throws IOException {
    List<Node> nodes = new ArrayList<>();
    for (Node node : lab.runningNodes()) {
      try (Stream<java.nio.file.Path> files = Files.walk(node.dataFolder(), 5)) {
        if (files.anyMatch(file -> file.toString().matches(".*/BP-[^/]*/" + pattern))) {
          nodes.add(node);
        }
      } catch (UncheckedIOException | NoSuchFileException changedMeanwhile) {
        nodes.remove(node);
      }
    }
    return nodes;
  }

  /** One that is writing, or else one that has a link, or else one that has the file. */
  private Node busiestNode(Content file) throws IOException {
    List<Node> nodes = nodesWith("(doubler/)?tmp/.+");
    nodes.addAll(nodesWith("doubler/[0-9a-f]{2}/.*"));
    nodes.addAll(raid.blocks(file.path()).get(0).nodes());
    return nodes.get(0);
  }
}
