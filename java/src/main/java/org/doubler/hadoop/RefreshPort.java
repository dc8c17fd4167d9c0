package org.doubler.hadoop;

import java.util.Collection;
import java.util.Collections;
import org.apache.hadoop.ipc.RefreshHandler;
import org.apache.hadoop.ipc.RefreshRegistry;
import org.apache.hadoop.ipc.RefreshResponse;

/**
 * Answers one identifier of {@code GenericRefreshProtocol}. Hadoop's own registry would serve all
 * calls under one lock, and write every answer to the log, so this one stands in front of it.
 */
public final class RefreshPort extends RefreshRegistry {
  private final RefreshRegistry hadoops = RefreshRegistry.defaultRegistry();
  private final String identifier;
  private final RefreshHandler handler;

  private RefreshPort(String identifier, RefreshHandler handler) {
    this.identifier = identifier;
    this.handler = handler;
  }

  /** For the life of the process. A second call does nothing. */
  public static synchronized void open(String identifier, RefreshHandler handler)
      throws ReflectiveOperationException {
    if (!(RefreshRegistry.defaultRegistry() instanceof RefreshPort)) {
      Class<?> holder = Class.forName(RefreshRegistry.class.getName() + "$RegistryHolder");
      Members.field(holder, "registry", RefreshRegistry.class)
          .set(null, new RefreshPort(identifier, handler));
    }
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized")
  public Collection<RefreshResponse> dispatch(String asked, String[] arguments) {
    if (!identifier.equals(asked)) {
      return hadoops.dispatch(asked, arguments);
    }
    RefreshResponse response = handler.handleRefresh(asked, arguments);
    response.setSenderName(identifier);
    return Collections.singleton(response);
  }

  @Override
  public synchronized void register(String other, RefreshHandler itsHandler) {
    hadoops.register(other, itsHandler);
  }

  @Override
  public synchronized boolean unregister(String other, RefreshHandler itsHandler) {
    return hadoops.unregister(other, itsHandler);
  }

  @Override
  public synchronized void unregisterAll(String other) {
    hadoops.unregisterAll(other);
  }
}
