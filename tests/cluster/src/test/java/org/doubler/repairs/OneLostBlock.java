package org.doubler.repairs;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Host;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Node;
import org.doubler.lab.Replica;
import org.doubler.model.Step;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** One RS-6-3 group on 3+3+3, which is about to lose block 0. No test may leave litter. */
abstract class OneLostBlock extends SharedLab {
  static final int STRIP = 256 << 10;
  static final BiPredicate<Host, Host> ACROSS_RACKS = (a, b) -> a.rack() != b.rack();

  Content file;
  private BlockGroup group;
  Replica lost;

  OneLostBlock(String timeout) throws IOException {
    super(timeout);
  }

  OneLostBlock(LabBuilder builder) throws IOException {
    super(builder);
  }

  @BeforeEach
  void write() throws IOException {
    file = lab.write("/file", RS_6_3, GROUP);
    group = firstGroupOf(file);
    lost = group.replica(0);
  }

  @AfterEach
  void nothingIsLeftBehind() throws IOException {
    Await.until("the count of transfers to be zero", () -> transfersInProgress() == 0);
    for (Node node : lab.runningNodes()) {
      Path pool = node.dataFolder().resolve("current").resolve(lost.block().getBlockPoolId());
      try (Stream<Path> temporary = Files.list(pool.resolve("tmp"))) {
        assertEquals(Collections.emptyList(), temporary.collect(toList()));
      }
    }
  }

  private static int transfersInProgress() throws IOException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    try {
      int transfers = 0;
      int nodes = 0;
      for (ObjectName bean :
          beans.queryNames(new ObjectName("Hadoop:name=DataNodeInfo*,*"), null)) {
        transfers += Math.abs((Integer) beans.getAttribute(bean, "XmitsInProgress"));
        nodes++;
      }
      assertTrue(nodes > 0);
      return transfers;
    } catch (JMException e) {
      throw new IOException(e);
    }
  }

  enum Role {
    RELAYER,
    RELAYERS_HELPER,
    TARGETS_HELPER
  }

  Replica inRole(Role role) throws IOException {
    Step decode = decodeOfBlock0(group);
    Step step = role == Role.TARGETS_HELPER ? decode : relayOf(decode).step();
    // A relayer's own block is its first input, and the target's neighbours are its first.
    return group.replica(step.inputs().get(role == Role.RELAYER ? 0 : 1).block());
  }
}
