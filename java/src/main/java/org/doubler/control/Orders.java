package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/** The answer to a poll. It is given again until a poll shows that it arrived. */
public final class Orders implements Fields.Writable {
  private final long session;
  private final long number;
  private final List<LinkName> releases;
  private final List<Task> tasks;
  private final List<String> codesToDescribe;
  private final long bytesPerSecond;
  private final int pauseMillis;
  private final int blockReportMillis;

  /**
   * @param session another than the poll's means that the RaidNode knows nothing of this agent
   * @param releases links to delete, before any of the tasks starts
   * @param bytesPerSecond the limit on tasks that are not urgent, or 0 for none
   * @param pauseMillis when to ask again, unless there is news
   * @param blockReportMillis within how long the DataNode should send a full block report, or 0
   */
  public Orders(
      long session,
      long number,
      List<LinkName> releases,
      List<Task> tasks,
      List<String> codesToDescribe,
      long bytesPerSecond,
      int pauseMillis,
      int blockReportMillis) {
    this.session = session;
    this.number = number;
    this.releases = releases;
    this.tasks = tasks;
    this.codesToDescribe = codesToDescribe;
    this.bytesPerSecond = bytesPerSecond;
    this.pauseMillis = pauseMillis;
    this.blockReportMillis = blockReportMillis;
  }

  public long session() {
    return session;
  }

  public long number() {
    return number;
  }

  public List<LinkName> releases() {
    return releases;
  }

  public List<Task> tasks() {
    return tasks;
  }

  public List<String> codesToDescribe() {
    return codesToDescribe;
  }

  public long bytesPerSecond() {
    return bytesPerSecond;
  }

  public int pauseMillis() {
    return pauseMillis;
  }

  public int blockReportMillis() {
    return blockReportMillis;
  }

  public static Orders readFrom(DataInputStream in) throws IOException {
    return new Orders(
        in.readLong(),
        in.readLong(),
        Fields.readList(in, LinkName::readFrom),
        Fields.readList(in, Task::readFrom),
        Channel.readTexts(in),
        in.readLong(),
        in.readInt(),
        in.readInt());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(session);
    out.writeLong(number);
    Fields.writeList(out, releases);
    Fields.writeList(out, tasks);
    Channel.writeTexts(out, codesToDescribe);
    out.writeLong(bytesPerSecond);
    out.writeInt(pauseMillis);
    out.writeInt(blockReportMillis);
  }
}
