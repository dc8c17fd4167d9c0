package org.doubler.folders;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** A file that takes its name only when it is whole. Closed before then, it leaves nothing. */
public final class PartialFile implements Closeable {
  static final Pattern NAME = Pattern.compile("\\.doubler-[0-9a-f]+\\.partial");

  private final Path destination;
  private final Path path;
  private final FileChannel channel;

  PartialFile(Path destination) throws IOException {
    this.destination = destination;
    String tag = Long.toHexString(ThreadLocalRandom.current().nextLong());
    path = destination.resolveSibling(".doubler-" + tag + ".partial");
    // For Ctrl-C, which runs no finally block.
    path.toFile().deleteOnExit();
    try {
      channel = FileChannel.open(path, CREATE_NEW, WRITE);
    } catch (AccessDeniedException e) {
      throw new AccessDeniedException(destination.toString());
    }
  }

  /** Starts a file that the user named. It may replace only an ordinary file, and only if asked. */
  public static PartialFile forOutput(Path file, boolean overwrite) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder: name a file to write");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException(file + " is a pipe or a device: name an ordinary file to write");
    }
    if (!overwrite && (Files.exists(file) || Files.isSymbolicLink(file))) {
      throw new OccupiedException(file + " exists");
    }
    if (!Files.isDirectory(file.toAbsolutePath().getParent())) {
      throw new IOException("cannot write " + file + ": its folder does not exist");
    }
    return new PartialFile(Files.exists(file) ? file.toRealPath() : file);
  }

  /** Writes what remains of {@code bytes}, whose position does not move. */
  public void write(long offset, ByteBuffer bytes) throws IOException {
    try {
      for (ByteBuffer left = bytes.slice(); left.hasRemaining(); ) {
        channel.write(left, offset + left.position());
      }
    } catch (IOException e) {
      throw new IOException("cannot write " + destination + ": " + e.getMessage(), e);
    }
  }

  /** Waits for the disk. {@link #publish} does so too, so this only brings a failure forward. */
  void sync() throws IOException {
    channel.force(true);
  }

  /** Gives the file its name. Without {@code overwrite}, fails if the name was taken meanwhile. */
  public void publish(boolean overwrite) throws IOException {
    sync();
    if (overwrite) {
      Files.move(path, destination, ATOMIC_MOVE);
    } else {
      Files.move(path, destination);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(path);
  }
}
