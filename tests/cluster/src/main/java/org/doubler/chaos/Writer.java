package org.doubler.chaos;

import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.doubler.control.FilesRequest.Action;

/** Changes its own files, and the model with them. What it does depends on the seed alone. */
final class Writer implements Worker {
  private static final int FILES = 12;

  private static final Zone[] CONTIGUOUS =
      Stream.of(Zone.values()).filter(zone -> !zone.isStriped()).toArray(Zone[]::new);

  /** The last is for a place with no file. Striped files get only those up to {@code CONCAT}. */
  private enum Change {
    OVERWRITE,
    DELETE,
    RENAME,
    CONCAT,
    APPEND,
    TRUNCATE,
    SNAPSHOT,
    SET_REPLICATION,
    UNRAID,
    RAID,
    CREATE
  }

  private final String name;
  private final Operations hdfs;
  private final Tally tally;
  private final List<Model.File> files;

  /** For each file, the place of what the snapshot has of it. */
  private final List<Model.File> frozen;

  /** Its path, or null. */
  private String snapshot;

  private int names;

  Writer(String name, Operations hdfs, Model model, Tally tally) {
    this.name = name;
    this.hdfs = hdfs;
    this.tally = tally;
    files = model.newPlaces(FILES);
    frozen = model.newPlaces(FILES);
  }

  void populate(Random random) throws IOException {
    for (Zone zone : Zone.values()) {
      hdfs.makeFolder(folderIn(zone));
    }
    List<Zone> zones = Arrays.asList(Zone.values());
    for (int at = 0; at < FILES; at++) {
      create(files.get(at), zones.get(at % zones.size()), random);
    }
  }

  @Override
  public int pauseMillis() {
    return 300;
  }

  @Override
  public boolean step(Random random) {
    // The first files are hot, and the last stay cold for long enough to meet many faults.
    Model.File file = files.get(Math.min(random.nextInt(FILES), random.nextInt(FILES)));
    Change change = Change.CREATE;
    if (file.exists()) {
      Change last = file.zone.isStriped() ? Change.CONCAT : Change.RAID;
      change = Seeds.pick(random, EnumSet.range(Change.OVERWRITE, last).toArray(new Change[0]));
    }
    file.lock.writeLock().lock();
    try {
      boolean done = apply(change, file, random);
      if (done) {
        tally.add(Tally.Section.OPERATIONS, change);
      }
      return done;
    } finally {
      file.lock.writeLock().unlock();
    }
  }

  private boolean apply(Change change, Model.File file, Random random) {
    switch (change) {
      case APPEND:
        return append(file, random);
      case TRUNCATE:
        return truncate(file, random);
      case CREATE:
        // A place keeps its layout, so that neither dies out.
        create(file, file.zone.isStriped() ? file.zone : anyContiguous(random), random);
        break;
      case OVERWRITE:
        write(file, file.path, random);
        break;
      case DELETE:
        hdfs.delete(file.path);
        file.path = null;
        break;
      case RENAME:
        rename(file, random);
        break;
      case CONCAT:
        concat(file, random);
        break;
      case SNAPSHOT:
        if (!dropSnapshot()) {
          takeSnapshot(file.zone);
        }
        break;
      case SET_REPLICATION:
        hdfs.setReplication(file.path, 3 + random.nextInt(2));
        break;
      case UNRAID:
        hdfs.command(Action.UNRAID, file.path, random.nextLong());
        break;
      case RAID:
        hdfs.command(Action.RAID, file.path, random.nextLong());
        break;
    }
    return true;
  }

  private void create(Model.File file, Zone zone, Random random) {
    file.zone = zone;
    write(file, newPathIn(zone), random);
  }

  private void write(Model.File file, String path, Random random) {
    file.bytes = someBytes(random, 8);
    hdfs.write(path, file.bytes);
    file.path = path;
    file.wasInSnapshot = false;
    file.isInSnapshot = false;
  }

  private boolean append(Model.File file, Random random) {
    // The manual warns that an append can leave a snapshot's last block at one replica.
    boolean inPlace = random.nextInt(3) > 0 && !file.isInSnapshot;
    if (inPlace && !hdfs.mayRewriteAt(file.path, file.bytes.length)) {
      return false;
    }
    byte[] more = someBytes(random, 2);
    hdfs.append(file.path, file.bytes.length, more, inPlace);
    file.extend(more);
    return true;
  }

  private boolean truncate(Model.File file, Random random) {
    int length = random.nextInt(Math.max(1, file.bytes.length));
    length -= random.nextInt(3) == 0 ? length % Zone.BLOCK_BYTES : 0;
    if (!hdfs.mayRewriteAt(file.path, length)) {
      return false;
    }
    hdfs.truncate(file.path, length);
    file.bytes = file.range(0, length);
    return true;
  }

  private void rename(Model.File file, Random random) {
    file.zone = file.zone.isStriped() || file.isInSnapshot ? file.zone : anyContiguous(random);
    String path = newPathIn(file.zone);
    hdfs.rename(file.path, path);
    file.path = path;
  }

  /** Takes in a neighbour, or else a file that is written for the purpose. */
  private void concat(Model.File target, Random random) {
    Model.File source =
        files.stream()
            .filter(other -> other != target && other.exists() && other.zone == target.zone)
            .filter(other -> !other.wasInSnapshot && other.bytes.length > 0)
            .findFirst()
            .filter(other -> random.nextBoolean())
            .orElseGet(Model.File::new);
    source.lock.writeLock().lock();
    try {
      if (!source.exists()) {
        create(source, target.zone, random);
      }
      hdfs.concat(target.path, source.path);
      target.extend(source.bytes);
      source.path = null;
    } finally {
      source.lock.writeLock().unlock();
    }
  }

  private void takeSnapshot(Zone zone) {
    snapshot = folderIn(zone) + "/.snapshot/s" + names++;
    hdfs.setSnapshot(snapshot, true);
    for (int at = 0; at < FILES; at++) {
      Model.File file = files.get(at);
      if (file.exists() && file.zone == zone) {
        file.wasInSnapshot = true;
        file.isInSnapshot = true;
        frozen.get(at).bytes = file.bytes;
        frozen.get(at).path = snapshot + file.path.substring(file.path.lastIndexOf('/'));
      }
    }
  }

  /** Tells whether there was one. */
  boolean dropSnapshot() {
    if (snapshot == null) {
      return false;
    }
    for (Model.File file : frozen) {
      file.lock.writeLock().lock();
      try {
        file.path = null;
      } finally {
        file.lock.writeLock().unlock();
      }
    }
    hdfs.setSnapshot(snapshot, false);
    files.forEach(file -> file.isInSnapshot = false);
    snapshot = null;
    return true;
  }

  private String folderIn(Zone zone) {
    return zone.folder() + "/" + name;
  }

  private String newPathIn(Zone zone) {
    return folderIn(zone) + "/f" + names++;
  }

  private static Zone anyContiguous(Random random) {
    return Seeds.pick(random, CONTIGUOUS);
  }

  /** Half of all lengths are on the edge of a cell or a block, or a byte off it. */
  private static byte[] someBytes(Random random, int maxBlocks) {
    int length = random.nextInt(maxBlocks * Zone.BLOCK_BYTES);
    if (random.nextBoolean()) {
      length +=
          random.nextInt(3)
              - 1
              - length % (random.nextBoolean() ? Zone.CELL_BYTES : Zone.BLOCK_BYTES);
    }
    byte[] bytes = new byte[Math.max(1, length)];
    random.nextBytes(bytes);
    return bytes;
  }
}
