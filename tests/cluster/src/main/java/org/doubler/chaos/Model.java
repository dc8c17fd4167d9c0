package org.doubler.chaos;

import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/** What every file should hold. Each has one writer, so no outcome depends on a race. */
final class Model {
  /** A place for one file. Its writer holds the lock while HDFS and the model may differ. */
  static final class File {
    final ReadWriteLock lock = new ReentrantReadWriteLock();

    /** Null while there is no file. */
    volatile String path;

    volatile byte[] bytes;
    Zone zone;

    /** Hadoop will not concat a file that a snapshot has had. */
    boolean wasInSnapshot;

    boolean isInSnapshot;

    boolean exists() {
      return path != null;
    }

    byte[] range(long offset, long length) {
      return Arrays.copyOfRange(bytes, (int) offset, (int) (offset + length));
    }

    void extend(byte[] more) {
      byte[] longer = Arrays.copyOf(bytes, bytes.length + more.length);
      System.arraycopy(more, 0, longer, bytes.length, more.length);
      bytes = longer;
    }
  }

  private final List<File> places = new CopyOnWriteArrayList<>();

  List<File> newPlaces(int count) {
    List<File> fresh = Stream.generate(File::new).limit(count).collect(toList());
    places.addAll(fresh);
    return fresh;
  }

  /** Those that exist, in snapshots too. */
  List<File> files() {
    return places.stream().filter(File::exists).collect(toList());
  }

  /** The folders of the snapshots that have files. */
  Set<String> snapshots() {
    return files().stream()
        .map(file -> file.path.substring(0, file.path.lastIndexOf('/')))
        .filter(folder -> folder.contains("/.snapshot/"))
        .collect(toSet());
  }
}
