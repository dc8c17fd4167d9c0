package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import org.doubler.model.Fields;

/** The present state of one link. Hearing it twice is harmless. */
public final class LinkNews implements Fields.Writable {
  /** What a node has of a link. */
  public enum State {
    HELD,
    DAMAGED,
    GONE
  }

  private final LinkName name;
  private final State state;

  public LinkNews(LinkName name, State state) {
    this.name = name;
    this.state = state;
  }

  public LinkName name() {
    return name;
  }

  public State state() {
    return state;
  }

  static LinkNews readFrom(DataInputStream in) throws IOException {
    return new LinkNews(LinkName.readFrom(in), Channel.readEnum(in, State.values()));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    name.writeTo(out);
    Channel.writeEnum(out, state);
  }
}
