package org.doubler.chaos;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.doubler.lab.Await;

/** The workers' threads, and the first thing that any of them found wrong. */
final class Load implements AutoCloseable {
  private final long seed;
  private final Gate gate = new Gate();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  Load(long seed) {
    this.seed = seed;
  }

  void add(String name, Worker worker) {
    Thread thread = new Thread(() -> run(name, worker), name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void run(String name, Worker worker) {
    try {
      int step = 0;
      for (int round = gate.enter(0); round >= 0; round = gate.enter(round)) {
        Random random = Seeds.random(seed, name, step);
        int pauseMillis = random.nextInt(2 * worker.pauseMillis());
        if (worker.step(random)) {
          step++;
        } else {
          round++;
        }
        gate.leave();
        Thread.sleep(pauseMillis);
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      gate.leave();
    }
  }

  void resume() {
    gate.open();
  }

  /** Returns when every step that has begun has ended. */
  void pause() {
    gate.close();
    await("the workers to end their steps", gate::straggler);
  }

  /** A wait that ends at once if a worker finds anything. */
  void await(String goal, Await.Probe<Optional<String>> obstacle) {
    Finding.unlessClear(
        Finding.Kind.STUCK,
        goal,
        () -> {
          rethrow();
          return obstacle.ask();
        });
    rethrow();
  }

  void rethrow() {
    Throwable found = failure.get();
    if (found instanceof Error) {
      throw (Error) found;
    }
    if (found != null) {
      throw new IllegalStateException("A worker failed", found);
    }
  }

  @Override
  public void close() {
    gate.end();
    threads.forEach(Thread::interrupt);
  }
}
