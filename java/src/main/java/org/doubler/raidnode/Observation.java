package org.doubler.raidnode;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.Block;
import org.doubler.raid.Prefix;
import org.doubler.raid.StripeRecord;
import org.doubler.raid.StripeView;

/** One look at a stripe: its view, and what else the same hold of the lock showed. */
final class Observation {
  final StripeEntry stripe;
  final StripeRecord record;
  final StripeView view;

  /** The files that have or had its data, each with the replication that it goes back to. */
  final Map<Long, Short> files = new LinkedHashMap<>();

  /** Those of them that still exist, and ask for one replica. */
  final Set<Long> loweredFiles = new HashSet<>();

  /** Those of them whose replication may be due to change. */
  final Set<Long> unsettledFiles = new HashSet<>();

  /** Data members at one replica for which no newer stripe is in sight, by the file with them. */
  final Map<Long, List<Block>> dependants = new LinkedHashMap<>();

  /** Truncates of its members that are under way, and not noted yet. */
  final List<Prefix> newPrefixes = new ArrayList<>(0);

  Observation(StripeEntry stripe, StripeRecord record, StripeView view) {
    this.stripe = stripe;
    this.record = record;
    this.view = view;
  }
}
