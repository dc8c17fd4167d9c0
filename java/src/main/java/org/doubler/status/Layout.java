package org.doubler.status;

/** The two ways in which files are erasure-coded. */
public enum Layout {
  STRIPED,
  RAID
}
