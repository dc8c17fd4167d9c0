package org.doubler.regroup;

import java.io.IOException;

/** Hears how a run goes, always on the thread that started it. */
public interface Observer {
  /** Called once for each striped file. */
  void ended(String path, Outcome file) throws IOException;

  void caution(String text);

  void listed(long files);

  /** The total is what the moves came to when they were counted, before the first. */
  void moved(long bytes, long totalBytes);
}
