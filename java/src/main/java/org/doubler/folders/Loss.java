package org.doubler.folders;

import java.util.Locale;

/** Why a block counts as lost. */
public enum Loss {
  MISSING,
  /** Its header or its bytes are not what was written, or cannot be read. */
  DAMAGED,
  TRUNCATED,
  EXTENDED,
  /** Another block of the same stripe is in its place. */
  SWAPPED,
  /** A block of some other encoding is in its place, or something that is not a file. */
  FOREIGN;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
