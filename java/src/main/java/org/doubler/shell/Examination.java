package org.doubler.shell;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.AccessControlException;
import org.doubler.client.AgentProbe;
import org.doubler.config.Settings;
import org.doubler.control.Channel;
import org.doubler.control.Line;
import org.doubler.control.Refusal;
import org.doubler.control.StatusRequest;
import org.doubler.raid.Home;
import org.doubler.status.Evidence;
import org.doubler.status.Evidence.Reach;
import org.doubler.status.Evidence.Silence;
import org.doubler.status.NodeStatus;
import org.doubler.status.NodeStatus.State;
import org.doubler.status.PolicyStatus;
import org.doubler.status.Snapshot;

/**
 * Gathers {@code doctor}'s evidence: from each NameNode, from Hadoop itself, and from each port.
 */
final class Examination {
  private static final int PROBES_AT_ONCE = 64;

  private final DistributedFileSystem fs;
  private final Evidence evidence = new Evidence();

  private Examination(DistributedFileSystem fs) {
    this.fs = fs;
  }

  static Evidence of(DistributedFileSystem fs, List<InetSocketAddress> nameNodes)
      throws IOException {
    Examination examination = new Examination(fs);
    DatanodeInfo[] live = examination.nodes(DatanodeReportType.LIVE);
    for (InetSocketAddress nameNode : nameNodes) {
      examination.ask(nameNode);
    }
    if (!examination.evidence.hasRaidNode()) {
      examination.askHadoop(live);
    }
    examination.probe(live);
    examination.evidence.hasParityFiles = examination.hasParityFiles();
    examination.evidence.ownKeyProblems.addAll(Settings.problems(fs.getConf()));
    return examination.evidence;
  }

  private DatanodeInfo[] nodes(DatanodeReportType type) throws IOException {
    try {
      return fs.getDataNodeStats(type);
    } catch (RemoteException e) {
      if (e.unwrapRemoteException() instanceof AccessControlException) {
        throw notSuperuser();
      }
      throw e;
    }
  }

  private static Refusal notSuperuser() {
    return new Refusal(Channel.REFUSED, "doctor needs the superuser, as dfsadmin does");
  }

  private void ask(InetSocketAddress nameNode) throws IOException {
    String name = NetUtils.getHostPortString(nameNode);
    Snapshot seen;
    try (Line line = new Line(fs.getConf(), () -> Collections.singletonList(nameNode))) {
      seen = StatusRequest.OF_ANY.ask(line);
    } catch (Refusal refusal) {
      if (refusal.code() == Channel.REFUSED && !Channel.isUnknownRequest(refusal)) {
        throw refusal;
      }
      boolean isMissing = refusal.code() == Refusal.NO_RAID_NODE;
      evidence.silentNameNodes.put(
          name, isMissing ? Silence.NO_RAID_NODE : Silence.EARLIER_RELEASE);
      return;
    } catch (AccessControlException | ProtocolException e) {
      throw e;
    } catch (IOException e) {
      evidence.silentNameNodes.put(name, Silence.UNREACHABLE);
      return;
    }
    if (!seen.hasDetails) {
      throw notSuperuser();
    }
    evidence.nameNodes.add(seen);
    if (seen.role != Snapshot.Role.STANDBY) {
      evidence.cluster = seen;
    }
  }

  private void askHadoop(DatanodeInfo[] live) throws IOException {
    for (DatanodeInfo node : live) {
      add(node, node.isInService() ? State.LIVE : State.LEAVING);
    }
    for (DatanodeInfo node : nodes(DatanodeReportType.DEAD)) {
      if (node.isInService()) {
        add(node, State.DEAD);
      }
    }
    for (ErasureCodingPolicyInfo info : fs.getAllErasureCodingPolicies()) {
      ErasureCodingPolicy policy = info.getPolicy();
      if (info.isEnabled()) {
        evidence.cluster.policies.add(
            PolicyStatus.striped(
                policy.getName(),
                policy.getCodecName(),
                policy.getNumDataUnits(),
                policy.getNumParityUnits()));
      }
    }
  }

  private void add(DatanodeInfo node, State state) {
    evidence.cluster.nodes.add(
        new NodeStatus(
            node.getXferAddr(),
            node.getHostName(),
            String.valueOf(node.getNetworkLocation()),
            state));
  }

  /** The folders of retired stripes stay behind, empty. */
  private boolean hasParityFiles() throws IOException {
    try {
      for (FileStatus folder : fs.listStatus(new Path(Home.STRIPES))) {
        if (fs.listStatusIterator(folder.getPath()).hasNext()) {
          return true;
        }
      }
      return false;
    } catch (FileNotFoundException none) {
      return false;
    }
  }

  private void probe(DatanodeInfo[] live) throws IOException {
    // Hadoop still lists a node as live that has just reported its own end.
    Set<String> down = new HashSet<>();
    evidence.cluster.nodes.stream()
        .filter(node -> node.state == State.SILENT || node.state == State.DEAD)
        .forEach(node -> down.add(node.address));
    AgentProbe probe = new AgentProbe(fs);
    ExecutorService callers = Executors.newFixedThreadPool(PROBES_AT_ONCE);
    try {
      Map<String, Future<Reach>> calls = new LinkedHashMap<>();
      for (DatanodeInfo node : live) {
        if (!down.contains(node.getXferAddr())) {
          calls.put(node.getXferAddr(), callers.submit(() -> probe.call(node)));
        }
      }
      for (Map.Entry<String, Future<Reach>> call : calls.entrySet()) {
        evidence.ports.put(call.getKey(), await(call.getKey(), call.getValue()));
      }
    } finally {
      callers.shutdownNow();
    }
  }

  private Reach await(String address, Future<Reach> call) throws InterruptedIOException {
    try {
      return call.get();
    } catch (ExecutionException e) {
      // A timeout's message has the addresses, and would make a finding of each node.
      boolean timedOut = e.getCause() instanceof InterruptedIOException;
      evidence.portFailures.put(address, timedOut ? "it timed out" : Reasons.of(e.getCause()));
      return Reach.UNREACHABLE;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while calling the agents");
    }
  }
}
