package org.doubler.lab;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Does one thing to many daemons at once. All of it is tried, whatever fails. */
final class Together {
  interface Action<T> {
    void applyTo(T subject) throws IOException;
  }

  private Together() {}

  static <T> void run(Collection<T> subjects, Action<T> action) throws IOException {
    List<Callable<Void>> tasks = new ArrayList<>();
    for (T subject : subjects) {
      tasks.add(
          () -> {
            action.applyTo(subject);
            return null;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Void> outcome : threads.invokeAll(tasks)) {
        outcome.get();
      }
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      throw Await.interrupted();
    } finally {
      threads.shutdown();
    }
  }
}
