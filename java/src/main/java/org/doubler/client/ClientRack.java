package org.doubler.client;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.net.DNSToSwitchMapping;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.ScriptBasedMapping;
import org.apache.hadoop.util.ReflectionUtils;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.wire.Replica;

/**
 * Finds this client's rack, at its first degraded read, since a topology script is slow to run. A
 * wrong answer costs only traffic.
 */
final class ClientRack {
  /** Gives this end's address on a connection to a replica's node, as in "/10.0.0.1:50312". */
  interface Dialer {
    String ownAddressTowards(Replica replica) throws IOException;
  }

  private final Configuration conf;
  private String rack;
  private String ownIp;

  ClientRack(Configuration conf) {
    this.conf = conf;
    rack = Settings.CLIENT_RACK.read(conf).orElse(null);
  }

  /**
   * The setting; else what the client's topology settings say; else the rack of a DataNode at the
   * same address; else Hadoop's default rack, which in a racked cluster is none.
   */
  synchronized String find(List<Replica> replicas, Dialer dialer) {
    if (rack == null && ownIp == null) {
      ownIp = ownIp(replicas, dialer).orElse(null);
      rack = ownIp == null ? null : fromTopology().orElse(null);
    }
    if (rack == null) {
      Set<String> neighbours =
          replicas.stream()
              .filter(replica -> replica.node().getIpAddr().equals(ownIp))
              .map(Replica::rack)
              .collect(toSet());
      rack = neighbours.size() == 1 ? neighbours.iterator().next() : null;
    }
    return rack == null ? NetworkTopology.DEFAULT_RACK : rack;
  }

  /** What {@link #find} has found already. */
  synchronized Optional<String> known() {
    return Optional.ofNullable(rack);
  }

  private static Optional<String> ownIp(List<Replica> replicas, Dialer dialer) {
    for (Replica replica : replicas) {
      try {
        String address = dialer.ownAddressTowards(replica);
        return Optional.of(address.substring(address.indexOf('/') + 1, address.lastIndexOf(':')));
      } catch (IOException down) {
        // Any other node will tell as well.
      }
    }
    return Optional.empty();
  }

  /** Tables and scripts are written for addresses or for names, so both are tried. */
  private Optional<String> fromTopology() {
    try {
      DNSToSwitchMapping mapping =
          ReflectionUtils.newInstance(
              conf.getClass(
                  CommonConfigurationKeysPublic.NET_TOPOLOGY_NODE_SWITCH_MAPPING_IMPL_KEY,
                  ScriptBasedMapping.class,
                  DNSToSwitchMapping.class),
              conf);
      Optional<String> byAddress = resolve(mapping, ownIp);
      return byAddress.isPresent() ? byAddress : resolve(mapping, NetUtils.getLocalHostname());
    } catch (RuntimeException | LinkageError e) {
      Warnings.once(
          "This client's topology settings do not work, so its rack may be unknown. Set "
              + Settings.CLIENT_RACK.key()
              + " instead. "
              + e);
      return Optional.empty();
    }
  }

  private static Optional<String> resolve(DNSToSwitchMapping mapping, String host) {
    List<String> racks = mapping.resolve(Collections.singletonList(host));
    return racks == null
        ? Optional.empty()
        : racks.stream().filter(found -> !found.equals(NetworkTopology.DEFAULT_RACK)).findFirst();
  }
}
