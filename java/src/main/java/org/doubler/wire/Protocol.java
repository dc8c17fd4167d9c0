package org.doubler.wire;

import java.io.DataInputStream;
import java.io.IOException;
import org.doubler.model.Fields;

/** The numbers of the agent protocol, which {@code docs/protocol.md} describes. */
public final class Protocol {
  /** "DR", where Hadoop's own requests have their version. */
  public static final int MAGIC = 0x4452;

  /** The newest. An agent serves every version up to this. */
  public static final int VERSION = 2;

  static final int MAX_MESSAGE_BYTES = 4 << 20;
  static final int MAX_TIMEOUT_MILLIS = 3_600_000;

  // The kinds of frame that a caller sends.
  static final int STEP = 1;
  static final int REBUILD = 2;
  static final int LINKED_STEP = 3;
  static final int READ_LINK = 4;
  static final int READ_RANGE = 5;
  static final int CHECK_LINK = 6;
  static final int TAKE_FINGERPRINT = 7;

  // The kinds that an agent sends.
  static final int FAULT = 64;
  static final int READY = 65;
  static final int STRIP = 66;
  static final int WORKING = 67;
  static final int DONE = 68;
  static final int GRANT = 69;
  static final int VERDICT = 70;
  static final int DIGEST = 71;
  static final int SUSPECTS = 72;
  static final int FINGERPRINT = 73;

  private Protocol() {}

  /** A request goes as the first version that had it, so that older agents serve all they can. */
  static int versionOf(int requestKind) {
    return requestKind == TAKE_FINGERPRINT ? 2 : 1;
  }

  static int readTimeout(DataInputStream in) throws IOException {
    int millis = in.readInt();
    Fields.require(0 < millis && millis <= MAX_TIMEOUT_MILLIS, "a timeout is out of range");
    return millis;
  }
}
