package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StripeTableTest {
  private static final int STEPS = 60_000;

  private final StripeTable table = new StripeTable();
  private final Map<Long, List<StripeEntry>> model = new HashMap<>();

  /** Block IDs come in a row, and old ones are random. The last gap leaves the low bits alike. */
  @ParameterizedTest
  @ValueSource(longs = {1, -7_046_029_254_386_353L, 1L << 48})
  void agreesWithAMapAsItFillsAndEmpties(long gap) {
    Random random = new Random(gap);
    List<Long> keys = new ArrayList<>();
    for (int step = 0; step < STEPS || !keys.isEmpty(); step++) {
      long key;
      if (keys.isEmpty() || random.nextInt(4) < (step < STEPS ? 3 : 1)) {
        key = gap * random.nextInt(STEPS / 4);
        keys.add(key);
        StripeEntry stripe = new StripeEntry(step, new XAttrFeature(null));
        table.add(key, stripe);
        modelOf(key).add(stripe);
      } else {
        Collections.swap(keys, random.nextInt(keys.size()), keys.size() - 1);
        key = keys.remove(keys.size() - 1);
        table.remove(key, modelOf(key).remove(random.nextInt(modelOf(key).size())));
      }
      checkKey(key);
      if (step % 10_000 == 0) {
        checkAll();
      }
    }
    checkAll();
  }

  @Test
  void removesOnlyThePairThatIsNamed() {
    StripeEntry stripe = new StripeEntry(1, new XAttrFeature(null));
    for (long key = 0; key < 2000; key++) {
      table.add(key, stripe);
      modelOf(key).add(stripe);
    }
    for (long key = 0; key < 2000; key++) {
      table.remove(key, new StripeEntry(1, new XAttrFeature(null)));
      table.remove(key + 2000, stripe);
    }
    checkAll();
  }

  private List<StripeEntry> modelOf(long key) {
    return model.computeIfAbsent(key, any -> new ArrayList<>());
  }

  private void checkKey(long key) {
    assertEquals(ids(modelOf(key).stream()), ids(table.get(key).stream()), "at the key " + key);
  }

  private void checkAll() {
    model.keySet().forEach(this::checkKey);
    assertEquals(
        ids(model.values().stream().flatMap(List::stream)),
        ids(IntStream.range(0, StripeTable.SHARDS).mapToObj(table::shard).flatMap(List::stream)));
  }

  private static List<Long> ids(Stream<StripeEntry> stripes) {
    return stripes.map(stripe -> stripe.id).sorted().collect(toList());
  }
}
