package org.doubler.repair;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.security.token.Token;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.model.Place;
import org.doubler.wire.Replica;
import org.doubler.wire.Stripe;
import org.junit.jupiter.api.Test;

class DirectCostTest {
  /** The planner is the oracle, a byte at a time, since a short block turns into zeros. */
  @Test
  void itIsWhatThePlannersDirectRepairSends() throws IOException {
    Random random = new Random(8);
    Code code = Code.named("RS(9,6,9)");
    for (int round = 0; round < 200; round++) {
      long[] lengths = new long[9];
      Arrays.setAll(lengths, block -> block == 0 || block >= 6 ? 4 : random.nextInt(5));
      int lost = random.nextInt(9);
      Replica[] replicas = new Replica[9];
      List<Replica> survivors = new ArrayList<>();
      for (int block = 0; block < 9; block++) {
        if (block != lost && lengths[block] > 0) {
          replicas[block] = replica(block, "/" + random.nextInt(4));
          survivors.add(replicas[block]);
        }
      }
      double planned = 0;
      for (int offset = 0; offset < lengths[lost]; offset++) {
        List<Place> places = new ArrayList<>();
        for (int block = 0; block < 9; block++) {
          places.add(
              lengths[block] <= offset
                  ? Place.ZERO
                  : block == lost ? Place.LOST : Place.held(replicas[block].rack(), true));
        }
        planned += code.plan(places, new int[] {lost}, "/0", 0, Method.DIRECT).crossRackBlocks();
      }
      Stripe stripe = new Stripe(0, code.name(), 1, lengths, survivors);
      assertEquals(
          Math.round(planned),
          DirectCost.crossRackBytes(stripe, new int[] {lost}, "/0"),
          "round " + round);
    }
  }

  private static Replica replica(int block, String rack) {
    DatanodeInfo node = new DatanodeInfo.DatanodeInfoBuilder().setNetworkLocation(rack).build();
    return new Replica(block, new ExtendedBlock("pool", block), node, new Token<>());
  }
}
