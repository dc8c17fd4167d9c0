package org.doubler.engine;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JVM's cap on direct buffers, which no public method gives. */
final class DirectMemory {
  private static final Pattern OPTION =
      Pattern.compile("-XX:MaxDirectMemorySize=(\\d{1,18})([kKmMgGtT]?)");

  private DirectMemory() {}

  static long capBytes() {
    return capBytes(
        ManagementFactory.getRuntimeMXBean().getInputArguments(), Runtime.getRuntime().maxMemory());
  }

  /** The last option counts. Without one, the JVM allows as much as for the heap. */
  static long capBytes(List<String> jvmOptions, long heapBytes) {
    long cap = 0;
    for (String option : jvmOptions) {
      Matcher size = OPTION.matcher(option);
      if (size.matches()) {
        String unit = size.group(2).toLowerCase(Locale.ROOT);
        cap = Long.parseLong(size.group(1)) << (unit.isEmpty() ? 0 : 10 * " kmgt".indexOf(unit));
      }
    }
    return cap > 0 ? cap : heapBytes;
  }
}
