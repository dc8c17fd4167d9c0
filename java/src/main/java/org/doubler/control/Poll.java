package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/** What an agent tells the RaidNode when it asks for work. It repeats one that went unanswered. */
public final class Poll implements Fields.Writable {
  public static final int MAX_LINKS = 20_000;

  private final long session;
  private final long ordersSeen;
  private final List<LinkNews> links;
  private final boolean allLinksTold;
  private final List<Outcome> outcomes;
  private final List<CodeFacts> codes;

  /**
   * @param session from the last orders, or 0 to begin a new one
   * @param ordersSeen the number of the last orders
   * @param allLinksTold whether the session has now heard of every link on the node
   */
  public Poll(
      long session,
      long ordersSeen,
      List<LinkNews> links,
      boolean allLinksTold,
      List<Outcome> outcomes,
      List<CodeFacts> codes) {
    this.session = session;
    this.ordersSeen = ordersSeen;
    this.links = links;
    this.allLinksTold = allLinksTold;
    this.outcomes = outcomes;
    this.codes = codes;
  }

  public long session() {
    return session;
  }

  public long ordersSeen() {
    return ordersSeen;
  }

  public List<LinkNews> links() {
    return links;
  }

  public boolean allLinksTold() {
    return allLinksTold;
  }

  public List<Outcome> outcomes() {
    return outcomes;
  }

  public List<CodeFacts> codes() {
    return codes;
  }

  public static Poll readFrom(DataInputStream in) throws IOException {
    return new Poll(
        in.readLong(),
        in.readLong(),
        Fields.readList(in, LinkNews::readFrom),
        in.readBoolean(),
        Fields.readList(in, Outcome::readFrom),
        Fields.readList(in, CodeFacts::readFrom));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(session);
    out.writeLong(ordersSeen);
    Fields.writeList(out, links);
    out.writeBoolean(allLinksTold);
    Fields.writeList(out, outcomes);
    Fields.writeList(out, codes);
  }
}
