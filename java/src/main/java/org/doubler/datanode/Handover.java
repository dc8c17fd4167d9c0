package org.doubler.datanode;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.io.IOUtils;
import org.doubler.repair.MissingAgents;
import org.doubler.wire.Call;
import org.doubler.wire.Fault;
import org.doubler.wire.RebuildRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A share of a task that another target is doing meanwhile. Closing it cancels the work. */
final class Handover implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Handover.class);

  /** The other target is silent while it waits for a helper, and may try a few in turn. */
  private static final int TIMEOUTS_TO_WAIT = 4;

  private final RebuildRequest request;
  private final MissingAgents missingAgents;
  private Call call;

  Handover(DataNodeSite site, RebuildRequest request, MissingAgents missingAgents) {
    this.request = request;
    this.missingAgents = missingAgents;
    try {
      int timeoutMillis = TIMEOUTS_TO_WAIT * request.timeoutMillis();
      call = new Call(site.connect(request.decoder(), timeoutMillis), request.decoder());
      call.send(request);
    } catch (IOException e) {
      giveUp(e);
    }
  }

  RebuildRequest request() {
    return request;
  }

  boolean awaitSuccess() {
    try {
      if (call != null) {
        call.awaitDone();
      }
    } catch (IOException e) {
      giveUp(e);
    }
    return call != null;
  }

  private void giveUp(IOException cause) {
    if (cause instanceof Fault && ((Fault) cause).kind() == Fault.Kind.NO_AGENT) {
      missingAgents.add(request.decoder());
    }
    LOG.info(
        "Decoding {} here, since its own node did not: {}", request.decoder(), cause.toString());
    close();
  }

  @Override
  public void close() {
    IOUtils.closeStream(call);
    call = null;
  }
}
