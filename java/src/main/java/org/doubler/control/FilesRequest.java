package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/**
 * A command's request about some paths. It is not recursive: the command lists folders itself, as
 * its user, and names each folder before what is in it. The RaidNode keeps nothing of it that a
 * failover could lose, since the command repeats it until every path is done.
 */
public final class FilesRequest implements Fields.Writable {
  public static final int MAX_PATHS = 200;

  /** All but the first need the path's owner or the superuser. */
  public enum Action {
    INSPECT,
    RAID,
    UNRAID,
    FIX,
    VERIFY,
    SCRUB
  }

  private final Action action;
  private final long run;
  private final List<String> paths;
  private final boolean isDryRun;

  /**
   * @param run a random number for this run of the command, so that a repeat starts nothing anew
   * @param paths absolute, with no scheme
   */
  public FilesRequest(Action action, long run, List<String> paths) {
    this(action, run, paths, false);
  }

  /** A dry run gets the answer that the real request would, and starts nothing. */
  public FilesRequest(Action action, long run, List<String> paths, boolean isDryRun) {
    this.isDryRun = isDryRun;
    this.action = action;
    this.run = run;
    this.paths = paths;
  }

  public Action action() {
    return action;
  }

  public long run() {
    return run;
  }

  public List<String> paths() {
    return paths;
  }

  public boolean isDryRun() {
    return isDryRun;
  }

  public static FilesRequest readFrom(DataInputStream in) throws IOException {
    FilesRequest request =
        new FilesRequest(
            Channel.readEnum(in, Action.values()),
            in.readLong(),
            Channel.readTexts(in),
            in.readBoolean());
    Fields.require(
        request.paths.size() <= MAX_PATHS, "a request names over " + MAX_PATHS + " paths");
    return request;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Channel.writeEnum(out, action);
    out.writeLong(run);
    Channel.writeTexts(out, paths);
    out.writeBoolean(isDryRun);
  }
}
