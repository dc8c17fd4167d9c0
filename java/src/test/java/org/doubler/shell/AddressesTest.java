package org.doubler.shell;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressesTest {
  private static final String[] SETTINGS = {
    "dfs.nameservices=pair,other",
    "dfs.ha.namenodes.pair=a,b",
    "dfs.namenode.rpc-address.pair.a=127.0.0.1:1",
    "dfs.namenode.rpc-address.pair.b=127.0.0.1:2",
    "dfs.namenode.rpc-address.other=127.0.0.1:3",
    "dfs.client.failover.proxy.provider.pair=" + ConfiguredFailoverProxyProvider.class.getName(),
  };

  @ParameterizedTest
  @CsvSource({
    "hdfs://127.0.0.1:9, /a, 127.0.0.1:9",
    "127.0.0.1:9, relative/*/, 127.0.0.1:9",
    "hdfs://127.0.0.1:9/, hdfs:///a, 127.0.0.1:9",
    "hdfs://pair, /a, 127.0.0.1:1 127.0.0.1:2",
    "hdfs://pair, hdfs://127.0.0.1/a, 127.0.0.1:8020",
    "file:///, hdfs://pair/a b, 127.0.0.1:1 127.0.0.1:2",
    "file:///, hdfs://pair:8020, 127.0.0.1:1 127.0.0.1:2",
  })
  void aPathLeadsToItsOwnNameNodes(String defaultFs, String path, String expected)
      throws IOException {
    List<String> options = new ArrayList<>(Arrays.asList("-fs", defaultFs));
    for (String setting : SETTINGS) {
      options.addAll(Arrays.asList("-D", setting));
    }
    Configuration conf = ClientSettings.load(options);
    URI uri = ClientSettings.hdfsOf(path, conf);
    assertEquals(
        expected,
        HdfsNamespace.nameNodes(conf, uri).stream()
            .map(address -> address.getAddress().getHostAddress() + ":" + address.getPort())
            .collect(joining(" ")));
  }
}
