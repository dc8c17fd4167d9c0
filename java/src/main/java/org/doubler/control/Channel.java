package org.doubler.control;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Base64;
import java.util.List;
import org.doubler.model.Fields;

/**
 * The way to the RaidNode: Hadoop's {@code GenericRefreshProtocol}, which every NameNode serves,
 * authenticates and authorizes already. Its arguments are text, so messages go as Base64.
 */
public final class Channel {
  public static final String IDENTIFIER = "doubler";

  /** The first argument. A request that changes its form gets a new name. */
  public static final String POLL = "poll.1";

  /** A poll and then whether the agent is paused. The answer is a {@link Briefing}. */
  public static final String POLL_2 = "poll.2";

  public static final String SWITCH = "switch.1";
  public static final String LOCATE = "locate.1";
  public static final String FILES = "files.1";

  /** An agent's pass, and then its vitals. The answer is empty. */
  public static final String VITALS = "vitals.1";

  public static final String STATUS = "status.1";

  /** The return code with an answer. Every other comes with the reason, as text. */
  public static final int ANSWERED = 0;

  /** A standby NameNode. Another may be active. */
  public static final int NOT_ACTIVE = 1;

  /** Active, but not ready or too busy: worth asking again. */
  public static final int LATER = 2;

  public static final int REFUSED = 3;

  /** The caller is not proved to be a DataNode. The text is the {@link Pass} to sign. */
  public static final int CHALLENGED = 4;

  /** Before Base64. The largest honest message, a page of links, is a quarter of this. */
  public static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** How every release's refusal of a request that it does not know begins. */
  public static final String UNKNOWN_REQUEST = "this RaidNode does not know that request";

  private Channel() {}

  public static boolean isUnknownRequest(Refusal refusal) {
    return refusal.code() == REFUSED && refusal.getMessage().startsWith(UNKNOWN_REQUEST);
  }

  public static String encode(Fields.Writable message) {
    return Base64.getEncoder().encodeToString(Fields.encode(message));
  }

  public static <T> T decode(String text, Fields.Reader<T> reader) throws IOException {
    Fields.require(text.length() / 4 * 3 <= MAX_MESSAGE_BYTES, "a message is over 4 MiB");
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new ProtocolException("a message is not Base64");
    }
    return Fields.decode(bytes, reader);
  }

  /** Enums go by ordinal, so their constants may only be appended to. */
  static <E extends Enum<E>> E readEnum(DataInputStream in, E[] values) throws IOException {
    int ordinal = in.readUnsignedByte();
    Fields.require(ordinal < values.length, "a message is from a later release of DoubleR");
    return values[ordinal];
  }

  @SuppressWarnings("EnumOrdinal")
  static void writeEnum(DataOutput out, Enum<?> value) throws IOException {
    out.writeByte(value.ordinal());
  }

  /** Shortens an explanation, which may quote anything, to what a text field holds. */
  static void writeReason(DataOutput out, String reason) throws IOException {
    out.writeUTF(reason.substring(0, Math.min(reason.length(), 1000)));
  }

  static void writeTexts(DataOutput out, List<String> texts) throws IOException {
    out.writeShort(texts.size());
    for (String text : texts) {
      out.writeUTF(text);
    }
  }

  static List<String> readTexts(DataInputStream in) throws IOException {
    return Fields.readList(in, rest -> rest.readUTF());
  }
}
