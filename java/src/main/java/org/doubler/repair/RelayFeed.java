package org.doubler.repair;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.DataChecksum;
import org.doubler.wire.Call;
import org.doubler.wire.StepRequest;

/** The result of a step on another node. */
final class RelayFeed implements Feed {
  private final Site site;
  private final StepRequest upstream;
  private final int timeoutMillis;
  private Call call;

  RelayFeed(Site site, StepRequest upstream, int timeoutMillis) {
    this.site = site;
    this.upstream = upstream;
    this.timeoutMillis = timeoutMillis;
  }

  @Override
  public void start() throws IOException {
    call = new Call(site.connections().toAgent(upstream.host(), timeoutMillis), upstream.host());
    if (site.readsLinks()) {
      call.sendLinked(upstream);
    } else {
      call.send(upstream);
    }
  }

  @Override
  public DataChecksum awaitReady() throws IOException {
    return call.awaitReady();
  }

  @Override
  public int receive(long offset, int subStripBytes, ByteBuffer into) throws IOException {
    int bytes = into.remaining();
    call.receiveStrip(into);
    long bytesOfEachSubBlock = bytes / upstream.step().matrix().height();
    if (offset + bytesOfEachSubBlock * upstream.window().subBlocks() == upstream.window().end()) {
      call.finish();
    }
    return bytes;
  }

  @Override
  public void close() {
    IOUtils.closeStream(call);
  }
}
