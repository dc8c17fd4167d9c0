package org.doubler.engine;

import static java.util.stream.Collectors.toList;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.doubler.model.Fields;

/** What the fingerprints of a stripe's blocks show. */
public final class Judgement {
  /** The library gives these by their order. */
  public enum Kind {
    /** No more than {@code k} blocks are known, and any {@code k} agree. */
    UNCHECKED,
    CONSISTENT,
    /** All but the {@linkplain #wrong wrong} blocks agree, and no other set as small would do. */
    WRONG,
    /** Some block is wrong, and too few are to spare to say which. */
    INCONSISTENT
  }

  private final Kind kind;
  private final List<Integer> wrong;

  Judgement(DataInputStream in) throws IOException {
    kind = Kind.values()[in.readUnsignedShort()];
    wrong =
        Collections.unmodifiableList(
            Arrays.stream(Fields.readNumbers(in)).boxed().collect(toList()));
  }

  public Kind kind() {
    return kind;
  }

  /** Whether some block is wrong, be it named or not. */
  public boolean showsDamage() {
    return kind == Kind.WRONG || kind == Kind.INCONSISTENT;
  }

  /** The blocks that are named as wrong, in ascending order. */
  public List<Integer> wrong() {
    return wrong;
  }

  @Override
  public String toString() {
    return wrong.isEmpty() ? kind.toString() : kind + " " + wrong;
  }
}
