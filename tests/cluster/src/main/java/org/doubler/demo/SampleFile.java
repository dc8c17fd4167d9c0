package org.doubler.demo;

import java.nio.file.Path;

/** One file to store, and a private copy that cannot change while the demo compares with it. */
final class SampleFile {
  /** As the user knows it. */
  final String name;

  final Path copy;
  final long length;

  SampleFile(String name, Path copy, long length) {
    this.name = name;
    this.copy = copy;
    this.length = length;
  }

  /** Named after the copy, a number, since HDFS refuses some names, such as those with colons. */
  String hdfsPath() {
    return Sample.HDFS_FOLDER + "/" + copy.getFileName();
  }
}
