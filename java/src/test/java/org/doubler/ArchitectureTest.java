package org.doubler;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.doubler.engine.Operation;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses JAR =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("org.doubler");

  private static final Map<String, String> MAY_USE = new HashMap<>();

  static {
    MAY_USE.put("model", "");
    MAY_USE.put("config", "");
    MAY_USE.put("status", "model");
    MAY_USE.put("engine", "model");
    MAY_USE.put("wire", "model");
    MAY_USE.put("hadoop", "config");
    MAY_USE.put("repair", "model config engine wire");
    MAY_USE.put("striped", "model engine wire hadoop");
    MAY_USE.put("raid", "model config");
    MAY_USE.put("control", "model wire raid status");
    MAY_USE.put("datanode", "model config engine wire hadoop repair striped raid control status");
    MAY_USE.put("client", "model config engine wire hadoop repair striped raid status");
    MAY_USE.put("namenode", "config hadoop");
    MAY_USE.put("raidnode", "model config wire hadoop raid control status");
    MAY_USE.put("folders", "model engine");
    MAY_USE.put("shell", "config raid control client status");
    MAY_USE.put("regroup", "namenode shell");
    MAY_USE.put("report", "model engine striped namenode shell regroup");
    MAY_USE.put("cli", "model engine folders control shell status regroup report");
  }

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "org.doubler." + name).toArray(String[]::new);
  }

  private static String[] packages(String... names) {
    return packages(Arrays.stream(names));
  }

  @Test
  void eachPackageUsesOnlyWhatItMay() {
    assertEquals(
        Arrays.stream(packages(MAY_USE.keySet().stream())).collect(toSet()),
        JAR.stream().map(JavaClass::getPackageName).collect(toSet()));
    MAY_USE.forEach(
        (user, used) -> {
          Stream<String> others =
              MAY_USE.keySet().stream()
                  .filter(
                      name ->
                          !name.equals(user) && !Arrays.asList(used.split(" ", 0)).contains(name));
          noClasses()
              .that()
              .resideInAnyPackage(packages(user))
              .should()
              .dependOnClassesThat()
              .resideInAnyPackage(packages(others))
              .check(JAR);
        });
  }

  @Test
  void theEngineAndTheCommandsNeedNoHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("model", "engine", "folders", "status", "cli"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache..")
        .check(JAR);
  }

  @Test
  void nothingThatRunsInsideHadoopStartsNativeThreads() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("folders"))
        .should()
        .callMethod(Operation.class, "inParallel")
        .check(JAR);
  }

  @Test
  void allReflectionIsInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("hadoop"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.lang.reflect")
        .check(JAR);
  }

  /** Hadoop's other dependencies come and go between versions, and are shaded in its client. */
  @Test
  void theJarNeedsOnlyHadoopItselfAndItsLogger() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "java..",
            "javax.net",
            "javax.servlet..",
            "org.doubler..",
            "org.apache.hadoop..",
            "org.slf4j")
        .check(JAR);
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.hadoop.thirdparty..")
        .check(JAR);
  }
}
