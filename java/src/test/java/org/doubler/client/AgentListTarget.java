package org.doubler.client;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.doubler.fuzz.Inputs;
import org.doubler.fuzz.Target;
import org.doubler.model.Fields;
import org.doubler.wire.Nodes;

/** The list of agents that the RaidNode publishes for readers. */
public final class AgentListTarget extends Target {
  private static Fields.Writable published(List<DatanodeInfo> nodes) {
    return out -> {
      out.writeByte(1);
      Nodes.writeList(out, nodes);
    };
  }

  private static Fields.Writable read(DataInputStream in) throws IOException {
    return published(Agents.readList(in));
  }

  @Override
  public List<byte[]> seeds() {
    return Collections.singletonList(
        Fields.encode(published(Arrays.asList(Inputs.node(0), Inputs.node(3)))));
  }

  @Override
  protected void check(byte[] input) throws IOException {
    Inputs.assertWritesBack(Fields.decode(input, AgentListTarget::read), AgentListTarget::read);
  }
}
