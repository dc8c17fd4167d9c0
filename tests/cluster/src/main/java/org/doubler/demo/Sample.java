package org.doubler.demo;

import static org.doubler.demo.Words.count;
import static org.doubler.demo.Words.size;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.io.IOUtils;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;

/** The files that the demo stores, with a few sentences on where they came from. */
final class Sample {
  static final String HDFS_FOLDER = "/demo";

  /** How much of the user's folder to take. */
  static final class Limits {
    /** What two cores store, read and repair four times in a few minutes. */
    static final Limits QUICK = new Limits(512L << 20, 100, 200_000);

    static final Limits NONE = new Limits(Long.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

    final long bytes;
    final int files;
    final long entriesListed;

    Limits(long bytes, int files, long entriesListed) {
      this.bytes = bytes;
      this.files = files;
      this.entriesListed = entriesListed;
    }
  }

  private static final long[] GENERATED_BYTES = {144L << 20, 96L << 20, 48L << 20, 2_500_000, 999};

  final List<SampleFile> files = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  private final Path folder;

  private Sample(Path folder) {
    this.folder = folder;
  }

  static Sample generate(Path scratch) throws IOException {
    Sample sample = new Sample(scratch);
    sample.requireSpace(LongStream.of(GENERATED_BYTES));
    for (long length : GENERATED_BYTES) {
      Path copy = sample.nextCopy();
      String name = "generated file " + copy.getFileName();
      try (OutputStream out = Files.newOutputStream(copy)) {
        new Content(name, length).writeTo(out);
      }
      sample.files.add(new SampleFile(name, copy, length));
    }
    sample.notes.add(sample + ", generated. For your own files, run `make demo DATA=folder`.");
    return sample;
  }

  static Sample copyFrom(String data, Limits limits, Path scratch) throws IOException {
    FolderListing listing = FolderListing.of(data, limits.entriesListed);
    List<FolderListing.Entry> chosen = choose(listing, limits);
    Sample sample = new Sample(scratch);
    sample.requireSpace(chosen.stream().mapToLong(file -> file.length));
    int unreadable = listing.unreadable;
    for (FolderListing.Entry file : chosen) {
      unreadable += sample.tryCopy(file) ? 0 : 1;
    }
    String source = '"' + Words.printable(data) + '"';
    if (sample.bytes() == 0) {
      throw new DemoFailure(
          String.format(
              "DATA is %s, which holds no bytes to store (empty files: %d, links and special"
                  + " files: %d, unreadable: %d). Name another folder, or leave DATA out to use"
                  + " generated files.",
              source, sample.files.size(), listing.linksAndDevices, unreadable));
    }
    sample.notes.add(sample + ", from " + source + ", which is only read.");
    long chosenBytes = chosen.stream().mapToLong(file -> file.length).sum();
    if (listing.stoppedEarly
        || chosen.size() < listing.files.size()
        || chosenBytes < listing.bytes()) {
      sample.notes.add(
          String.format(
              "It holds %s%s, %s. To be quick, the demo takes the largest, up to %s and the first"
                  + " %s. Add ALL=1 to store everything.",
              listing.stoppedEarly ? "more than " : "",
              count(listing.files.size(), "file"),
              size(listing.bytes()),
              count(limits.files, "file"),
              size(limits.bytes)));
    }
    if (listing.linksAndDevices > 0) {
      sample.notes.add("Symbolic links and special files left out: " + listing.linksAndDevices);
    }
    if (unreadable > 0) {
      sample.notes.add("Unreadable files and folders left out: " + unreadable);
    }
    return sample;
  }

  /** The file that reaches the limit on bytes is cut there. */
  private static List<FolderListing.Entry> choose(FolderListing listing, Limits limits) {
    List<FolderListing.Entry> chosen = new ArrayList<>();
    long room = limits.bytes;
    for (FolderListing.Entry file : listing.files) {
      if (chosen.size() < limits.files && (room > 0 || file.length == 0)) {
        long taken = Math.min(room, file.length);
        chosen.add(new FolderListing.Entry(file.path, taken));
        room -= taken;
      }
    }
    return chosen;
  }

  /** False if the user's file cannot be read. A failure to write the copy is an error. */
  private boolean tryCopy(FolderListing.Entry file) throws IOException {
    Path copy = nextCopy();
    try (InputStream in = Files.newInputStream(file.path);
        OutputStream out = Files.newOutputStream(copy)) {
      long length = IOUtils.copyLarge(in, out, 0, file.length, new byte[1 << 16]);
      files.add(new SampleFile(Words.printable(file.path), copy, length));
      return true;
    } catch (IOException e) {
      if (Files.getFileStore(folder).getUsableSpace() < file.length) {
        throw e;
      }
      return false;
    }
  }

  /** Each file needs its copy, its replicas, moves and parity, and parity for a last short row. */
  private void requireSpace(LongStream lengths) throws IOException {
    long needed = lengths.map(length -> 6 * length + 3 * Math.min(length, Lab.CELL_BYTES)).sum();
    long free = Files.getFileStore(folder).getUsableSpace();
    if (needed > free) {
      throw new DemoFailure(
          String.format(
              "The demo needs %s in %s, which has %s free. Give it less DATA, or set TMPDIR to a"
                  + " larger disk.",
              size(needed), folder.getParent(), size(free)));
    }
  }

  private Path nextCopy() {
    return folder.resolve(String.valueOf(files.size()));
  }

  long bytes() {
    return files.stream().mapToLong(file -> file.length).sum();
  }

  @Override
  public String toString() {
    return count(files.size(), "file") + ", " + size(bytes());
  }
}
