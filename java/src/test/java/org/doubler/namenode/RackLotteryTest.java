package org.doubler.namenode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RackLotteryTest {
  private static final int DRAWS = 20_000;

  @ParameterizedTest
  @CsvSource({
    "1+2+3+4,       1, 10+20+30+40",
    "1+2+3+4,       2, 20+40+60+80",
    "50+5+5+5+5,    3, 100+50+50+50+50",
    "50+40+1+1+2,   3, 100+100+25+25+50",
    "3+9,           2, 100+100",
    "3+9,           5, 100+100",
  })
  void aRackWinsInProportionToItsNodes(String sizes, int winners, String percentages) {
    Map<String, Integer> racks = Layouts.byRack(Layouts.parse(sizes));
    Random random = new Random(2);
    int[] wins = new int[racks.size()];
    for (int i = 0; i < DRAWS; i++) {
      List<String> order = RackLottery.draw(racks, winners, random);
      assertEquals(racks.size(), order.size());
      assertEquals(racks.keySet(), new HashSet<>(order));
      order.stream().limit(winners).forEach(rack -> wins[Integer.parseInt(rack)]++);
    }
    for (int rack = 0; rack < wins.length; rack++) {
      assertEquals((double) Layouts.parse(percentages).get(rack), 100.0 * wins[rack] / DRAWS, 1.5);
    }
  }
}
