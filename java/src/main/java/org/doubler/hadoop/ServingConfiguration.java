package org.doubler.hadoop;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.ipc.Server;

/**
 * The settings of the daemon whose RPC handler the caller is, with any change made since it began.
 */
public final class ServingConfiguration {
  private ServingConfiguration() {}

  public static Configuration get() throws ReflectiveOperationException {
    return (Configuration)
        Members.field(Server.class, "conf", Configuration.class).get(Server.get());
  }
}
