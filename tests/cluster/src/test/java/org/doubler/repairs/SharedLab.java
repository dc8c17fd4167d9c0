package org.doubler.repairs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.doubler.engine.Code;
import org.doubler.lab.BlockGroup;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.model.Input;
import org.doubler.model.Place;
import org.doubler.model.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.TestInstance;

/** Three racks of four, started once for a class of tests and emptied after each. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedLab {
  static final String RS_6_3 = "RS-6-3-1024k";
  static final int CELL = Lab.CELL_BYTES;
  static final int ROW = 6 * CELL;
  static final int GROUP = 6 * Lab.BLOCK_BYTES;

  final Lab lab;

  SharedLab(String timeout) throws IOException {
    this(Lab.racks(3, 4).set("dfs.doubler.timeout", timeout));
  }

  SharedLab(LabBuilder builder) throws IOException {
    lab = builder.start();
  }

  @AfterEach
  void reset() throws IOException {
    lab.reset();
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  BlockGroup firstGroupOf(Content file) throws IOException {
    return lab.groups(file.path()).get(0);
  }

  /** The target's step for block 0 of a whole RS-6-3 group, as an agent in its rack plans it. */
  static Step decodeOfBlock0(BlockGroup group) throws IOException {
    List<Place> places = new ArrayList<>();
    group.replicas().forEach(replica -> places.add(Place.held("/" + replica.rack(), true)));
    String rack = places.set(0, Place.LOST).rack();
    return Code.named("RS(9,6,9)").plan(places, new int[] {0}, rack, group.id()).runs().get(0);
  }

  static Input relayOf(Step decode) {
    return decode.inputs().stream().filter(Input::isRelay).findFirst().get();
  }
}
