package org.doubler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds docs/known-failures.md to the tests that it names. */
class KnownFailuresTest {
  private static final Pattern TEST_NAME = Pattern.compile("`([\\w.]+)#(\\w+)`");
  private static final List<String> ROOTS =
      Arrays.asList("src/test/java/org/doubler/", "../tests/cluster/src/test/java/org/doubler/");

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  /** Whether the class has such a method, marked as a test, and has disabled none. */
  private static boolean exists(String className, String method) throws IOException {
    Pattern test = Pattern.compile("@(Test|ParameterizedTest)\\b[^;]*? void " + method + "\\(");
    for (String root : ROOTS) {
      Path source = Paths.get(root + className.replace('.', '/') + ".java");
      if (Files.exists(source)
          && test.matcher(read(source)).find()
          && !read(source).contains("@Disabled")) {
        return true;
      }
    }
    return false;
  }

  @Test
  void eachRowNamesTestsThatExist() throws IOException {
    List<String> rows =
        Files.readAllLines(Paths.get("../docs/known-failures.md")).stream()
            .filter(line -> line.startsWith("| ") && !line.startsWith("| Report "))
            .collect(toList());
    assertFalse(rows.isEmpty());
    for (String row : rows) {
      int named = 0;
      for (Matcher name = TEST_NAME.matcher(row); name.find(); named++) {
        assertTrue(exists(name.group(1), name.group(2)), name.group() + " is no test");
      }
      assertTrue(named > 0, "no test guards " + row);
      assertEquals(
          row.chars().filter(letter -> letter == '#').count(),
          named,
          "a name is mistyped in " + row);
    }
  }

  @Test
  void aMethodThatIsNoTestDoesNotCount() throws IOException {
    assertTrue(exists("repair.LeaksTest", "degradedReadsLeaveNothing"));
    assertFalse(exists("repair.LossOrdersTest", "rebuild"));
    assertFalse(exists("repair.NoSuchTest", "degradedReadsLeaveNothing"));
  }
}
