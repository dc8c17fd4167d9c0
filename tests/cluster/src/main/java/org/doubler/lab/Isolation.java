package org.doubler.lab;

import java.io.IOException;
import java.util.Collections;
import java.util.function.BiPredicate;

/**
 * Puts a tap in front of the NameNode's RPC port too, so that a fault can part a node from its
 * heartbeats and its orders as well as from its data. The lab's traffic then counts those calls.
 */
public final class Isolation {
  private final Network network;
  private final NameNodeLink link;

  /** Restarts the NameNode behind the tap, which lasts as long as the lab. */
  public Isolation(Lab lab) throws IOException {
    network = lab.network();
    link = new NameNodeLink(lab.nameNode(), lab.admin(), lab::nodeAt);
    Daemon nameNode = lab.nameNode();
    nameNode.kill();
    nameNode.set("dfs.namenode.rpc-bind-host", nameNode.host().hiddenAddress());
    lab.closeLater(new Tap(network, nameNode.host(), lab.admin().getUri().getPort()));
    lab.restartNameNode();
  }

  /** To all others the node seems frozen: its connections stay open, and nothing moves. */
  public Fault pause(Node node) {
    return network.stall(toOrFrom(node), 0);
  }

  public Fault cutOff(Node node) {
    return network.cut(toOrFrom(node), 0);
  }

  /** As {@link Lab#declareDead}, for a node that is killed or only isolated. */
  public void declareDead(Node node) throws IOException {
    link.reportFailed(Collections.singleton(node));
  }

  private static BiPredicate<Host, Host> toOrFrom(Node node) {
    return (from, to) -> from.equals(node.host()) || to.equals(node.host());
  }
}
