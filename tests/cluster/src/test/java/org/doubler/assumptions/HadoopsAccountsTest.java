package org.doubler.assumptions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.hadoop.hdfs.util.Canceler;
import org.apache.hadoop.hdfs.util.DataTransferThrottler;
import org.doubler.datanode.Agent;
import org.doubler.lab.Await;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Counters;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A layered repair keeps the counts and obeys the throttles of the task that it replaces. */
@Tag("every-hadoop")
@Tag("slow")
class HadoopsAccountsTest {
  private static final int CELL = Lab.CELL_BYTES;

  @Test
  void metricsThrottlesAndTransfersAddUp() throws Exception {
    try (Lab lab =
        Lab.racksOfSizes(2, 2, 2)
            .set("dfs.datanode.plugins", Agent.class.getName() + "," + Spies.Plugin.class.getName())
            .set("dfs.datanode.ec.reconstruction.xmits.weight", 10)
            .start()) {
      Tally reads = new Tally();
      Tally writes = new Tally();
      for (Node node : lab.nodes()) {
        FieldUtils.writeField(Spies.dataNode(node), "ecReconstuctReadThrottler", reads, true);
        FieldUtils.writeField(Spies.dataNode(node), "ecReconstuctWriteThrottler", writes, true);
      }
      lab.write("/file", "RS-3-2-1024k", 3 * CELL);
      BlockGroup group = lab.groups("/file").get(0);
      Node target =
          lab.nodes().stream().filter(node -> !group.replicaOn(node).isPresent()).findAny().get();

      lab.lose(group.replica(0).node());
      Await.until("the task", () -> lab.hadoopCounters().total("EcReconstructionTasks") == 1);

      Counters agent = target.agentCounters();
      Counters hadoop = target.hadoopCounters();
      assertEquals(1, agent.total("LayeredRepairs"));
      assertEquals(0, Spies.dataNode(target).getXmitsInProgress());
      long received = agent.total("CrossRackBytes") + agent.total("InRackBytes");
      assertEquals(2 * CELL, received);
      assertEquals(received, reads.bytes.get());
      assertEquals(received, hadoop.total("EcReconstructionBytesRead"));
      assertEquals(received, hadoop.total("EcReconstructionRemoteBytesRead"));
      assertEquals(CELL, writes.bytes.get());
      assertEquals(CELL, hadoop.total("EcReconstructionBytesWritten"));
      for (String phase : Arrays.asList("Read", "Decoding", "Write")) {
        assertTrue(hadoop.total("EcReconstruction" + phase + "TimeMillis") > 0, phase);
      }
    } finally {
      Spies.forget();
    }
  }

  /** Counts what it is asked to hold back. */
  private static final class Tally extends DataTransferThrottler {
    final AtomicLong bytes = new AtomicLong();

    Tally() {
      super(1);
    }

    @Override
    public synchronized void throttle(long count, Canceler canceler) {
      bytes.addAndGet(count);
    }
  }
}
