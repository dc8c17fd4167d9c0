package org.doubler.raidnode;

import java.util.Collection;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.hdfs.protocol.Block;

/** A stripe's troubles are told to the owner of each of its files, who may not list the others. */
final class Discretion {
  /** With its stamp, and the path if it is a file on a DataNode's disk. */
  private static final Pattern BLOCK = Pattern.compile("(?:/\\S*)?blk_(-?\\d+)[\\w.]*");

  private Discretion() {}

  /** The reason, with no block named but those given. */
  static String namingOnly(Collection<Block> own, String reason) {
    StringBuffer told = new StringBuffer();
    Matcher named = BLOCK.matcher(reason);
    while (named.find()) {
      String id = named.group(1);
      boolean isOwn = own.stream().anyMatch(block -> Long.toString(block.getBlockId()).equals(id));
      named.appendReplacement(told, isOwn ? "$0" : "another block");
    }
    return named.appendTail(told).toString();
  }
}
