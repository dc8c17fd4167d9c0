package org.doubler.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loading happens once in a JVM, so each case gets its own. */
class LibraryTest {
  private static final String BUILT = System.getProperty("java.library.path");
  private static final String WITH_HADOOP = System.getProperty("java.class.path");
  private static final String ALONE =
      originOf(Library.class) + File.pathSeparator + originOf(Probe.class);

  @TempDir Path folder;

  static final class Probe {
    private Probe() {}

    public static void main(String[] args) {
      System.out.println(
          Library.isAvailable() + " " + Library.isAvailable() + " " + Library.kernel());
    }
  }

  private static String originOf(Class<?> type) {
    return FileUtils.toFile(type.getProtectionDomain().getCodeSource().getLocation()).getPath();
  }

  private static String probe(
      String classPath, String libraryPath, String kernel, String... options) throws Exception {
    ProcessBuilder java =
        new ProcessBuilder(
            Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xcheck:jni",
            "-cp",
            classPath,
            "-Djava.library.path=" + libraryPath,
            Probe.class.getName());
    java.command().addAll(1, Arrays.asList(options));
    java.environment().put("DOUBLER_KERNEL", kernel);
    Process process = java.redirectErrorStream(true).start();
    String output = IOUtils.toString(process.getInputStream(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }

  private static void assertHasOnce(String pattern, String output) {
    assertEquals(2, output.split(pattern, -1).length, output);
  }

  @Test
  void rustsLogReachesHadoopsLog() throws Exception {
    String output = probe(WITH_HADOOP, BUILT, "warp-drive");
    assertHasOnce("WARN +doubler.engine .*DOUBLER_KERNEL.*warp-drive.*scalar", output);
    assertHasOnce("INFO +doubler.engine .*Loaded libdoubler", output);
    assertTrue(output.contains("true true "), output);
  }

  @Test
  void worksQuietlyWithoutHadoop() throws Exception {
    assertEquals("true true scalar", probe(ALONE, BUILT, "scalar").trim());
  }

  @Test
  void aMissingLibraryWarnsOnce() throws Exception {
    String output = probe(WITH_HADOOP, folder.toString(), "auto");
    assertHasOnce("WARN .*DoubleR cannot load libdoubler.so: no doubler in", output);
    assertTrue(output.contains("false false none"), output);
  }

  @Test
  void aLibraryForAnotherProcessorWarnsOnce() throws Exception {
    byte[] library = Files.readAllBytes(Paths.get(BUILT, "libdoubler.so"));
    int elfMachineField = 18;
    int powerPc64 = 21;
    library[elfMachineField] = (byte) powerPc64;
    Files.write(folder.resolve("libdoubler.so"), library);
    String output = probe(ALONE, folder.toString(), "auto");
    assertHasOnce("DoubleR cannot load libdoubler.so", output);
    assertTrue(output.contains("false false none"), output);
  }

  @Test
  void aLibraryThatNeedsANewerGlibcWarnsOnce() throws Exception {
    String library = new String(Files.readAllBytes(Paths.get(BUILT, "libdoubler.so")), ISO_8859_1);
    Files.write(
        folder.resolve("libdoubler.so"),
        library.replace("GLIBC_2.", "GLIBC_9.").getBytes(ISO_8859_1));

    String output = probe(ALONE, folder.toString(), "auto");
    assertHasOnce("DoubleR cannot load libdoubler.so.*GLIBC_9", output);
    assertTrue(output.contains("false false none"), output);
  }

  /** So one that is mounted noexec does no harm. */
  @Test
  void loadingNeedsNoTemporaryFolder() throws Exception {
    String output = probe(ALONE, BUILT, "scalar", "-Djava.io.tmpdir=" + folder.resolve("absent"));
    assertTrue(output.contains("true true scalar"), output);
  }

  @Test
  void aJarOfAnotherVersionIsRefusedByName() throws Exception {
    Path release = folder.resolve("org/doubler/engine/release.properties");
    Files.createDirectories(release.getParent());
    Files.write(release, "version=99.0.0".getBytes(UTF_8));
    String output = probe(folder + File.pathSeparator + ALONE, BUILT, "auto");
    assertHasOnce("doubler.jar 99.0.0 cannot use libdoubler [0-9.]+ for .*/libdoubler.so", output);
    assertFalse(output.contains("true"), output);
  }
}
