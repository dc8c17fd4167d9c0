package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.doubler.model.Fields;

/** Asks the node of the first destination to plan, decode and store all of them. */
public final class RebuildRequest implements Fields.Writable {
  private final Stripe stripe;
  private final List<Destination> destinations;
  private final int timeoutMillis;

  public RebuildRequest(Stripe stripe, List<Destination> destinations, int timeoutMillis) {
    this.stripe = stripe;
    this.destinations = destinations;
    this.timeoutMillis = timeoutMillis;
  }

  public Stripe stripe() {
    return stripe;
  }

  public List<Destination> destinations() {
    return destinations;
  }

  /** The replica to be made on the node that is asked. */
  public Replica decoder() {
    return destinations.get(0).replica();
  }

  /** How long to wait for a silent helper. */
  public int timeoutMillis() {
    return timeoutMillis;
  }

  public static RebuildRequest readFrom(DataInputStream in) throws IOException {
    Stripe stripe = Stripe.readFrom(in);
    List<Destination> destinations =
        Fields.readList(in, Stripe.MAX_BLOCKS, "destinations", Destination::readFrom);
    Fields.require(!destinations.isEmpty(), "there is nothing to rebuild");
    Fields.require(
        destinations.stream().map(Destination::replica).allMatch(stripe::fits),
        "a destination is not the stripe's");
    Fields.require(
        destinations.stream().map(to -> to.replica().index()).distinct().count()
            == destinations.size(),
        "a block has two destinations");
    return new RebuildRequest(stripe, destinations, Protocol.readTimeout(in));
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    stripe.writeTo(out);
    Fields.writeList(out, destinations);
    out.writeInt(timeoutMillis);
  }
}
