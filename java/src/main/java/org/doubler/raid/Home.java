package org.doubler.raid;

/** Where the layout keeps its own files in HDFS. No setting moves it, as that would strand them. */
public final class Home {
  /** Anyone may pass through it, to reach {@link #AGENTS}. */
  public static final String FOLDER = "/.doubler";

  /** A parity file for each stripe. Only the superuser may enter. */
  public static final String STRIPES = FOLDER + "/stripes";

  /** The parity of stripes that are still being made. Only the superuser may enter. */
  public static final String DRAFTS = FOLDER + "/drafts";

  /** An empty file that anyone may read, with {@link #AGENTS_XATTR}. */
  public static final String AGENTS = FOLDER + "/agents";

  /** Some nodes with agents, for a reader that knows of no live DataNode. */
  public static final String AGENTS_XATTR = "user.doubler.agents";

  public static final String RECORD_XATTR = "trusted.doubler.stripe";
  public static final String PREFIXES_XATTR = "trusted.doubler.prefixes";

  /** On a user's file or folder: "off" after {@code unraid}, and "on" to undo that further down. */
  public static final String CHOICE_XATTR = "trusted.doubler.raid";

  /** On {@link #FOLDER}: "true" after {@code pause}, and "false" after {@code resume}. */
  public static final String PAUSED_XATTR = "trusted.doubler.paused";

  private Home() {}

  public static boolean contains(String path) {
    return path.equals(FOLDER) || path.startsWith(FOLDER + "/");
  }

  /** Where {@link #AGENTS} is at a Router that mounts each {@link #FOLDER} under its pool's ID. */
  public static String agentsAtRouter(String blockPool) {
    return FOLDER + "/" + blockPool + "/agents";
  }

  /** Stripes are spread over 256 folders, since HDFS limits the entries of each. */
  public static String folderOf(long stripeId) {
    return String.format("%s/%02x", STRIPES, (stripeId >> 8) & 0xFF);
  }

  public static String pathOf(long stripeId) {
    return folderOf(stripeId) + "/" + stripeId;
  }
}
