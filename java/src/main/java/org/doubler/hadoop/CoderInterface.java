package org.doubler.hadoop;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.doubler.config.Warnings;

/**
 * The abstract methods of Hadoop's raw coders take package-private types, so no other package can
 * implement them. Ours extend Hadoop's do-nothing coders and override the public methods instead.
 * That is sound only while there is no other way in, which this class checks.
 */
public final class CoderInterface {
  private static final List<Class<?>> KNOWN_BUFFERS =
      Arrays.asList(ByteBuffer[].class, byte[][].class, ECChunk[].class);

  private static final boolean AS_EXPECTED =
      hasOnlyKnownWaysIn(RawErasureEncoder.class, 2)
          && hasOnlyKnownWaysIn(RawErasureDecoder.class, 3);

  private CoderInterface() {}

  /** Warns once if not. */
  public static boolean isAsExpected() {
    if (!AS_EXPECTED) {
      Warnings.once(
          "This Hadoop's raw coders have methods that DoubleR's lack, so it uses its own.");
    }
    return AS_EXPECTED;
  }

  /** Whether each public method that could take buffers is one of the three coding methods. */
  static boolean hasOnlyKnownWaysIn(Class<?> coder, int parameters) {
    for (Method method : coder.getDeclaredMethods()) {
      Class<?>[] types = method.getParameterTypes();
      if (Modifier.isPublic(method.getModifiers())
          && types.length > 0
          && !(types.length == parameters
              && KNOWN_BUFFERS.contains(types[0])
              && method.getName().matches("(en|de)code"))) {
        return false;
      }
    }
    return true;
  }
}
