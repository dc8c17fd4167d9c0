package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.doubler.model.Fields;
import org.doubler.raid.Fingerprint;

/** How a task ended. */
public final class Outcome implements Fields.Writable {
  private final long taskId;
  private final String problem;
  private final Map<Integer, Fingerprint> fingerprints;
  private final List<Source> wrong;

  /**
   * @param problem empty after a success
   * @param fingerprints of the members that the task read or made, by index
   * @param wrong copies that pass their own checksums but differ from the record
   */
  public Outcome(
      long taskId, String problem, Map<Integer, Fingerprint> fingerprints, List<Source> wrong) {
    this.taskId = taskId;
    this.problem = problem;
    this.fingerprints = fingerprints;
    this.wrong = wrong;
  }

  public static Outcome failure(long taskId, String problem) {
    return new Outcome(taskId, problem, Collections.emptyMap(), Collections.emptyList());
  }

  public long taskId() {
    return taskId;
  }

  public boolean succeeded() {
    return problem.isEmpty();
  }

  public String problem() {
    return problem;
  }

  public Map<Integer, Fingerprint> fingerprints() {
    return fingerprints;
  }

  public List<Source> wrong() {
    return wrong;
  }

  static Outcome readFrom(DataInputStream in) throws IOException {
    long taskId = in.readLong();
    String problem = in.readUTF();
    Map<Integer, Fingerprint> fingerprints = new TreeMap<>();
    for (int left = in.readUnsignedByte(); left > 0; left--) {
      fingerprints.put(in.readUnsignedByte(), Fingerprint.readFrom(in));
    }
    return new Outcome(taskId, problem, fingerprints, Fields.readList(in, Source::readFrom));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(taskId);
    Channel.writeReason(out, problem);
    out.writeByte(fingerprints.size());
    for (Map.Entry<Integer, Fingerprint> entry : fingerprints.entrySet()) {
      out.writeByte(entry.getKey());
      entry.getValue().writeTo(out);
    }
    Fields.writeList(out, wrong);
  }
}
