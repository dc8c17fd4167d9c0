package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.doubler.control.LinkName;
import org.doubler.control.LinkNews;
import org.doubler.raid.Home;
import org.doubler.raid.Member;
import org.doubler.raid.Node;
import org.doubler.raid.Slot;
import org.doubler.raid.StripeRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes in what agents say of their links, and releases those that no stripe needs. */
final class LinkBook {
  private static final Logger LOG = LoggerFactory.getLogger(LinkBook.class);
  private static final int STRAYS_AT_A_TIME = 200;

  private static final class Held {
    final Session holder;
    final LinkNews news;

    Held(Session holder, LinkNews news) {
      this.holder = holder;
      this.news = news;
    }
  }

  private final Shared shared;
  private final Chores chores;
  private final ParityFiles parityFiles;

  /** Links of stripes that the index lacks. */
  private final Deque<Held> strays = new ArrayDeque<>();

  private final List<Held> unneeded = new ArrayList<>();

  /**
   * Strays by a stripe ID that the namespace has yet to reach, and then by node and name. After a
   * rollback they are waste, but on an image that is old by mistake they may be the only copies.
   */
  private final NavigableMap<Long, Map<String, Held>> fromTheFuture = new TreeMap<>();

  LinkBook(Shared shared, Chores chores, ParityFiles parityFiles) {
    this.shared = shared;
    this.chores = chores;
    this.parityFiles = parityFiles;
  }

  void hear(Session holder, LinkNews news) {
    boolean gone = news.state() == LinkNews.State.GONE;
    StripeEntry stripe = shared.index.byId(news.name().stripeId()).orElse(null);
    Optional<Member> member =
        stripe == null ? Optional.empty() : stripe.record().memberFor(news.name().block());
    if (!member.isPresent()) {
      if (!gone) {
        // With a stripe but no member, a rollback of the namespace has reused the ID.
        (stripe == null ? strays : unneeded).add(new Held(holder, news));
      }
      return;
    }
    if (gone) {
      stripe.removeLink(member.get().index(), holder);
    } else {
      stripe.addLink(member.get().index(), holder);
      if (news.state() == LinkNews.State.DAMAGED) {
        stripe.setDamaged(member.get().index(), holder, true);
      }
    }
    chores.changed(stripe);
  }

  void release(StripeEntry stripe, Slot slot, Session holder) {
    stripe.removeLink(slot.index, holder);
    unneeded.add(
        new Held(holder, new LinkNews(new LinkName(stripe.id, slot.block), LinkNews.State.HELD)));
  }

  /** Takes back any release of a link that a task is about to make again. */
  void keep(LinkName name, Node node) {
    unneeded.removeIf(
        link -> link.holder.nodeId.equals(node.id()) && link.news.name().equals(name));
    shared.agents.session(node.id()).ifPresent(holder -> holder.keep(name));
    Optional.ofNullable(fromTheFuture.get(name.stripeId()))
        .ifPresent(links -> links.remove(keyOf(node.id(), name)));
  }

  private static String keyOf(String nodeId, LinkName name) {
    return nodeId + "/" + name;
  }

  /** Only after the stripe's parity file has been deleted. */
  void releaseAll(StripeEntry stripe) {
    StripeRecord record = stripe.record();
    List<Runnable> releases = new ArrayList<>();
    stripe.forEachLink(
        (index, holder, damaged) ->
            releases.add(
                () ->
                    release(stripe, new Slot(index, record.member(index).get().block()), holder)));
    releases.forEach(Runnable::run);
  }

  /** Judges a few strays. A link goes only on proof that its parity file is no more. */
  boolean judgeStrays() throws IOException {
    long lastId = shared.namespace.lastInodeId();
    // Their IDs have gone to other inodes. Even a link of the very same name has other bytes.
    Map<Long, Map<String, Held>> overtaken = fromTheFuture.headMap(lastId, true);
    overtaken.values().forEach(links -> unneeded.addAll(links.values()));
    overtaken.clear();
    for (int left = STRAYS_AT_A_TIME; left > 0 && !strays.isEmpty(); left--) {
      Held stray = strays.peek();
      long id = stray.news.name().stripeId();
      if (id > lastId) {
        fromTheFuture
            .computeIfAbsent(id, any -> new HashMap<>())
            .put(keyOf(stray.holder.nodeId, stray.news.name()), stray);
      } else if (stray.holder.isCurrent()) {
        if (!shared.index.byId(id).isPresent() && shared.namespace.read(() -> isGoneOrAdopt(id))) {
          unneeded.add(stray);
        } else if (shared.index.byId(id).isPresent()) {
          hear(stray.holder, stray.news);
        }
      }
      strays.remove();
    }
    return !strays.isEmpty();
  }

  private boolean isGoneOrAdopt(long id) {

    INodeFile file = shared.namespace.file(id);
    if (file == null || !Namespace.isCurrent(file)) {
      return true;
    }
    if (!Namespace.xattr(file, Home.RECORD_XATTR).isPresent()) {
      return !Home.contains(file.getFullPathName());
    }
    new ParityView(file)
        .stripe()
        .ifPresent(
            moved -> {
              LOG.warn("The parity of stripe {} has been moved to {}", id, file.getFullPathName());
              shared.index.add(moved);
            });
    return false;
  }

  /** Tells the agents, once it is certain that this NameNode's word still counts. */
  void sendReleases() throws IOException {
    if (!unneeded.isEmpty()) {
      parityFiles.fence();
      unneeded.forEach(link -> link.holder.release(link.news.name()));
      unneeded.clear();
    }
  }

  int backlog() {
    return strays.size() + unneeded.size();
  }
}
