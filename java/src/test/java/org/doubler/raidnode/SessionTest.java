package org.doubler.raidnode;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.doubler.control.LinkName;
import org.doubler.control.Orders;
import org.doubler.control.Poll;
import org.doubler.control.Task;
import org.junit.jupiter.api.Test;

class SessionTest {
  private static final int PAUSE_MILLIS = 3000;

  private final Session session = new Session("node");

  @Test
  void repeatsOrdersUntilAPollShowsThatTheyArrived() {
    assertFalse(session.missedBy(pollAfter(0)).isPresent());
    Orders first = orders();
    give(1);
    Orders second = orders();
    assertSame(second, session.missedBy(pollAfter(first.number())).get());
    assertFalse(session.missedBy(pollAfter(second.number())).isPresent());
    assertEquals(emptyList(), orders().tasks());
  }

  @Test
  void asksForABlockReportForEachStaleDiskAndAgainOnlyMuchLater() {
    session.askForBlockReport(Arrays.asList("first", "second"), 500, 0);
    assertEquals(500, orders().blockReportMillis());
    session.askForBlockReport(Arrays.asList("second"), 500, 0);
    assertEquals(0, orders().blockReportMillis());
    session.askForBlockReport(Arrays.asList("swapped in"), 500, 0);
    assertEquals(500, orders().blockReportMillis());
    session.askForBlockReport(Arrays.asList("second"), 500, 500 + Session.REPORT_PATIENCE_MILLIS);
    assertEquals(500, orders().blockReportMillis());
  }

  @Test
  void sendsEachReleaseOnceUnlessTheLinkIsToBeKeptAfterAll() {
    List<LinkName> expected = new ArrayList<>();
    for (int stripe = 0; stripe < 1000; stripe++) {
      expected.add(new LinkName(stripe, new Block(1)));
    }
    expected.forEach(session::release);
    session.keep(expected.remove(500));
    List<LinkName> released = new ArrayList<>();
    for (int poll = 0; poll < 1000; poll++) {
      released.addAll(orders().releases());
    }
    assertEquals(expected, released);
  }

  @Test
  void givesEachTaskOnceAndInOrderUnlessItIsWithdrawn() {
    LongStream.range(0, 100).forEach(this::give);
    session.withdraw(50);
    List<Long> given = new ArrayList<>();
    for (int poll = 0; poll < 100; poll++) {
      given.addAll(idsIn(orders()));
    }
    assertEquals(LongStream.range(0, 100).filter(id -> id != 50).boxed().collect(toList()), given);
  }

  @Test
  void asksForAnEarlyPollOnlyWhileThereIsMoreToTellOrHear() {
    assertTrue(orders().pauseMillis() < PAUSE_MILLIS);
    session.isSynced = true;
    assertEquals(PAUSE_MILLIS, orders().pauseMillis());
    LongStream.range(0, 100).forEach(this::give);
    assertTrue(orders().pauseMillis() < PAUSE_MILLIS);
  }

  @Test
  void countsALinkOnceHoweverOftenItIsTold() {
    StripeEntry stripe = new StripeEntry(1, new XAttrFeature(null));
    stripe.addLink(254, session);
    stripe.setDamaged(254, session, true);
    stripe.addLink(254, session);
    assertEquals(Arrays.asList("254 damaged"), linksOf(stripe));
    assertTrue(session.hasLinks());
    stripe.removeLink(254, session);
    assertFalse(session.hasLinks());
  }

  @Test
  void itsLinksCeaseToCountWhenItEnds() {
    StripeEntry stripe = new StripeEntry(1, new XAttrFeature(null));
    stripe.addLink(0, session);
    stripe.addLink(1, new Session("other"));
    session.end();
    assertEquals(Arrays.asList("1"), linksOf(stripe));
  }

  private static List<String> linksOf(StripeEntry stripe) {
    List<String> links = new ArrayList<>();
    stripe.forEachLink((index, holder, damaged) -> links.add(index + (damaged ? " damaged" : "")));
    return links;
  }

  private void give(long id) {
    session.give(new Task(id, Task.Kind.HOLD, false, null, 0, "/rack", emptyList()));
  }

  private Orders orders() {
    return session.nextOrders(emptyList(), 0, PAUSE_MILLIS);
  }

  private Poll pollAfter(long ordersSeen) {
    return new Poll(session.id, ordersSeen, emptyList(), true, emptyList(), emptyList());
  }

  private static List<Long> idsIn(Orders orders) {
    return orders.tasks().stream().map(Task::id).collect(toList());
  }
}
