package org.doubler.control;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.ipc.RpcNoSuchProtocolException;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.authorize.AuthorizationException;
import org.doubler.model.Fields;

/** A caller's connection to the RaidNode of one namespace, at whichever NameNode is active. */
public final class Line implements Closeable {
  private static final int TIMEOUT_MILLIS = 60_000;

  private final int timeoutMillis;
  private final Configuration conf;
  private final UserGroupInformation user;
  private final Supplier<List<InetSocketAddress>> nameNodes;
  private final Map<InetSocketAddress, GenericRefreshProtocolClientSideTranslatorPB> proxies =
      new HashMap<>();
  private volatile InetSocketAddress lastActive;
  private boolean closed;

  /** Calls are made as the current user, whichever thread makes them. */
  public Line(Configuration base, Supplier<List<InetSocketAddress>> nameNodes) throws IOException {
    this(base, nameNodes, TIMEOUT_MILLIS);
  }

  /** For a caller that cannot wait the usual minute for a NameNode that has frozen. */
  public Line(Configuration base, Supplier<List<InetSocketAddress>> nameNodes, long timeoutMillis)
      throws IOException {
    this.timeoutMillis = (int) Math.min(TIMEOUT_MILLIS, timeoutMillis);
    this.nameNodes = nameNodes;
    user = UserGroupInformation.getCurrentUser();
    conf = new Configuration(base);
    // This protocol looks for its server's principal under other keys than HDFS's own do.
    for (String suffix : new String[] {"", ".pattern"}) {
      conf.set(
          CommonConfigurationKeysPublic.HADOOP_SECURITY_SERVICE_USER_NAME_KEY + suffix,
          conf.get(HdfsClientConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY + suffix, ""));
    }
    // Callers retry, and a dead NameNode must not hold up the try at the other.
    conf.setInt(CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_KEY, 0);
    conf.setInt(
        CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY, 0);
    RPC.setProtocolEngine(conf, GenericRefreshProtocolPB.class, ProtobufRpcEngine2.class);
  }

  /** A report for each path, in order. Asking again is harmless, and is how to follow progress. */
  public List<FileReport> ask(FilesRequest request) throws IOException {
    return call(in -> Fields.readList(in, FileReport::readFrom), Channel.FILES, request);
  }

  /** Asking again is harmless here too. */
  public SwitchReport ask(SwitchRequest request) throws IOException {
    return call(SwitchReport::readFrom, Channel.SWITCH, request);
  }

  /**
   * Tries each NameNode once, the last active one first.
   *
   * @throws Refusal if the active one refused, or if all that were reached are not active
   */
  public <T> T call(Fields.Reader<T> answer, String kind, Fields.Writable... parts)
      throws IOException {
    String[] arguments =
        Stream.concat(Stream.of(kind), Arrays.stream(parts).map(Channel::encode))
            .toArray(String[]::new);
    List<InetSocketAddress> addresses = new ArrayList<>(nameNodes.get());
    InetSocketAddress first = lastActive;
    if (addresses.remove(first)) {
      addresses.add(0, first);
    }
    IOException failure = new IOException("no NameNode's address is known");
    for (InetSocketAddress address : addresses) {
      RefreshResponse response;
      try {
        response = send(address, arguments);
      } catch (IOException e) {
        failure = failure instanceof Refusal ? failure : e;
        continue;
      }
      if (response.getReturnCode() != Channel.NOT_ACTIVE) {
        lastActive = address;
        if (response.getReturnCode() == Channel.ANSWERED) {
          return Channel.decode(response.getMessage(), answer);
        }
        throw new Refusal(response.getReturnCode(), response.getMessage());
      }
      failure = new Refusal(Channel.NOT_ACTIVE, response.getMessage());
    }
    throw failure;
  }

  /** Asks one NameNode, active or not, under another identifier. Empty if it has none such. */
  public Optional<String> askAt(InetSocketAddress address, String identifier) throws IOException {
    RefreshResponse response;
    try {
      response = refresh(address, identifier, new String[0]).iterator().next();
    } catch (RemoteException e) {
      if (IllegalArgumentException.class.getName().equals(e.getClassName())) {
        return Optional.empty();
      }
      throw e;
    }
    if (response.getReturnCode() != Channel.ANSWERED) {
      throw new Refusal(Channel.REFUSED, response.getMessage());
    }
    return Optional.of(response.getMessage());
  }

  private RefreshResponse send(InetSocketAddress address, String[] arguments) throws IOException {
    try {
      return refresh(address, Channel.IDENTIFIER, arguments).iterator().next();
    } catch (RemoteException e) {
      if (IllegalArgumentException.class.getName().equals(e.getClassName())) {
        throw new Refusal(
            Refusal.NO_RAID_NODE,
            "the NameNode at "
                + NetUtils.getHostPortString(address)
                + " does not run DoubleR's RaidNode: add it to dfs.namenode.plugins");
      }
      if (AuthorizationException.class.getName().equals(e.getClassName())) {
        throw new Refusal(
            Channel.REFUSED,
            String.format(
                "the NameNode at %s does not let %s call the RaidNode: see %s in its hadoop-policy.xml (%s)",
                NetUtils.getHostPortString(address),
                user.getShortUserName(),
                CommonConfigurationKeys.HADOOP_SECURITY_SERVICE_AUTHORIZATION_GENERIC_REFRESH,
                e.getMessage()));
      }
      throw e.unwrapRemoteException();
    } catch (IOException e) {
      // Hadoop reports a caller without credentials as it would a broken connection.
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof AccessControlException) {
          throw new Refusal(
              Channel.REFUSED,
              "a call to the RaidNode needs a Kerberos ticket, and a delegation token will not do ("
                  + cause.getMessage()
                  + ")");
        }
      }
      throw e;
    }
  }

  private Collection<RefreshResponse> refresh(
      InetSocketAddress address, String identifier, String[] arguments) throws IOException {
    try {
      return refreshOnce(address, identifier, arguments);
    } catch (EOFException stale) {
      // Hadoop keeps idle connections, even one to a NameNode that has since restarted.
      return refreshOnce(address, identifier, arguments);
    }
  }

  /** Every NameNode has this protocol, so a server without it was named by mistake. */
  private Collection<RefreshResponse> refreshOnce(
      InetSocketAddress address, String identifier, String[] arguments) throws IOException {
    try {
      return proxy(address).refresh(identifier, arguments);
    } catch (RemoteException e) {
      if (RpcNoSuchProtocolException.class.getName().equals(e.getClassName())) {
        throw new IllegalArgumentException(
            NetUtils.getHostPortString(address)
                + " is not a NameNode: if it is a Router, give the URI of the HDFS behind it",
            e);
      }
      throw e;
    }
  }

  private synchronized GenericRefreshProtocolClientSideTranslatorPB proxy(InetSocketAddress address)
      throws IOException {
    if (closed) {
      throw new IOException("the line to the NameNode is closed");
    }
    if (!proxies.containsKey(address)) {
      GenericRefreshProtocolPB proxy =
          RPC.getProxy(
              GenericRefreshProtocolPB.class,
              RPC.getProtocolVersion(GenericRefreshProtocolPB.class),
              address,
              user,
              conf,
              NetUtils.getDefaultSocketFactory(conf),
              timeoutMillis);
      proxies.put(address, new GenericRefreshProtocolClientSideTranslatorPB(proxy));
    }
    return proxies.get(address);
  }

  @Override
  public synchronized void close() {
    closed = true;
    proxies.values().forEach(IOUtils::closeStream);
    proxies.clear();
  }
}
