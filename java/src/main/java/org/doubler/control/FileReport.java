package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.doubler.model.Fields;

/** The state of one path, and how far a command's action on it has come. */
public final class FileReport implements Fields.Writable {
  /** Of several that apply to a file, the last one counts. */
  public enum State {
    /** No such path, or the caller may not see it. */
    UNKNOWN,
    FOLDER,
    /** Erasure-coded by Hadoop, and so none of this layout's business. */
    STRIPED,
    /** It has its replicas, and will keep them for the reason given. */
    REPLICATED,
    /** Open, or not yet as old as its policy asks. */
    TOO_NEW,
    /** On its way into stripes, or back out. */
    CHANGING,
    ENCODED,
    /** Nothing is missing, but a stripe does not lie as its code intends. */
    BADLY_PLACED,
    /** A block of the file or of its stripes is missing, and can be rebuilt. */
    DEGRADED,
    /** A block of the file is missing, and cannot be rebuilt unless a node returns. */
    LOST
  }

  /** How far the action has come. */
  public enum Progress {
    DONE,
    WORKING,
    /** The action does not apply, and that is no fault: an empty file, say. */
    SKIPPED,
    FAILED
  }

  private final State state;
  private final Progress progress;
  private final String reason;
  private final String code;
  private final Usage usage;
  private final Optional<Prospect> prospect;

  public FileReport(
      State state,
      Progress progress,
      String reason,
      String code,
      Usage usage,
      Optional<Prospect> prospect) {
    this.state = state;
    this.progress = progress;
    this.reason = reason;
    this.code = code;
    this.usage = usage;
    this.prospect = prospect;
  }

  public FileReport with(Progress newProgress, String newReason) {
    return new FileReport(state, newProgress, newReason, code, usage, prospect);
  }

  public State state() {
    return state;
  }

  public Progress progress() {
    return progress;
  }

  /** Why the file is in its state, or why the action failed or was skipped. */
  public String reason() {
    return reason;
  }

  /** The codes of the file's stripes, or of its policy, or "". */
  public String code() {
    return code;
  }

  public Usage usage() {
    return usage;
  }

  /** Present if {@code raid} would take the file, and it is not encoded yet. */
  public Optional<Prospect> prospect() {
    return prospect;
  }

  static FileReport readFrom(DataInputStream in) throws IOException {
    return new FileReport(
        Channel.readEnum(in, State.values()),
        Channel.readEnum(in, Progress.values()),
        in.readUTF(),
        in.readUTF(),
        Usage.readFrom(in),
        in.readBoolean() ? Optional.of(Prospect.readFrom(in)) : Optional.empty());
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    Channel.writeEnum(out, state);
    Channel.writeEnum(out, progress);
    Channel.writeReason(out, reason);
    Channel.writeReason(out, code);
    usage.writeTo(out);
    out.writeBoolean(prospect.isPresent());
    if (prospect.isPresent()) {
      prospect.get().writeTo(out);
    }
  }
}
