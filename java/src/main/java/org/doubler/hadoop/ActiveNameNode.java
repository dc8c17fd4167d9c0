package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/**
 * The NameNode whose commands a DataNode obeys. A deposed one may still call itself active, and the
 * DataNode tells them apart by their transaction IDs.
 */
public final class ActiveNameNode {
  private final DataNode dataNode;
  private final Method serviceOfPool;
  private final Field activeActor;
  private final Field address;

  public ActiveNameNode(DataNode dataNode) throws ReflectiveOperationException {
    this.dataNode = dataNode;
    serviceOfPool = Members.method(DataNode.class, "getBPOfferService", String.class);
    activeActor = Members.field(serviceOfPool.getReturnType(), "bpServiceToActive");
    address = Members.field(activeActor.getType(), "nnAddr", InetSocketAddress.class);
  }

  /** Nothing while no NameNode's heartbeat has made the claim. */
  public Optional<InetSocketAddress> of(String pool) throws IOException {
    return Optional.ofNullable(Members.call(serviceOfPool, dataNode, pool))
        .map(service -> Members.get(activeActor, service))
        .map(actor -> (InetSocketAddress) Members.get(address, actor));
  }
}
