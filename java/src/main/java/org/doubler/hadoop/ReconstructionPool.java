package org.doubler.hadoop;

import java.lang.reflect.Field;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.erasurecode.ErasureCodingWorker;

/**
 * Stands in for the DataNode's pool of reconstruction threads. Tasks still run in Hadoop's pool,
 * under its limits, but each is offered to a substitute first. It starts no thread itself.
 */
public final class ReconstructionPool extends ThreadPoolExecutor {
  /** Does a task in Hadoop's place. */
  public interface Substitute {
    /** False, or any throw, runs Hadoop's own task: so leave nothing half written. */
    boolean tryToRun(ReconstructionTask task);
  }

  private final DataNode dataNode;
  private final ThreadPoolExecutor hadoops;
  private final ReconstructionTask.Reader tasks = new ReconstructionTask.Reader();
  private final Substitute substitute;

  private ReconstructionPool(DataNode dataNode, ThreadPoolExecutor hadoops, Substitute substitute)
      throws ReflectiveOperationException {
    super(0, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>());
    this.dataNode = dataNode;
    this.hadoops = hadoops;
    this.substitute = substitute;
  }

  /** If this throws, the DataNode is as it was. */
  public static void intercept(DataNode dataNode, Substitute substitute)
      throws ReflectiveOperationException {
    Field pool =
        Members.field(
            ErasureCodingWorker.class, "stripedReconstructionPool", ThreadPoolExecutor.class);
    ErasureCodingWorker worker = dataNode.getErasureCodingWorker();
    ThreadPoolExecutor hadoops = (ThreadPoolExecutor) pool.get(worker);
    pool.set(worker, new ReconstructionPool(dataNode, hadoops, substitute));
  }

  @Override
  public Future<?> submit(Runnable task) {
    return hadoops.submit(tasks.canRead(task) ? () -> substituteOrRun(task) : task);
  }

  private void substituteOrRun(Runnable original) {
    ReconstructionTask task = null;
    boolean done = false;
    try {
      task = tasks.read(original);
      done = substitute.tryToRun(task);
    } finally {
      if (!done) {
        original.run();
      }
    }
    if (done) {
      // The worker raised this count for the task, and the task's own end would have lowered it.
      float weight = dataNode.getErasureCodingWorker().getXmitWeight();
      dataNode.decrementXmitsInProgress(Math.max((int) (task.xmits * weight), 1));
      dataNode.getMetrics().incrECReconstructionTasks();
    }
  }

  @Override
  public void execute(Runnable command) {
    hadoops.execute(command);
  }

  @Override
  public void shutdown() {
    super.shutdown();
    hadoops.shutdown();
  }
}
