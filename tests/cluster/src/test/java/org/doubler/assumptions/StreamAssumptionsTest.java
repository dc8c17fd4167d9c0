package org.doubler.assumptions;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import org.apache.commons.lang3.ClassUtils;
import org.apache.hadoop.fs.PositionedReadable;
import org.apache.hadoop.hdfs.DFSStripedInputStream;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The jar is built against the oldest Hadoop, whose streams a newer one may have added to. */
@Tag("every-hadoop")
class StreamAssumptionsTest {
  @Test
  void ourStreamsHaveEveryAbilityOfHadoops() throws ClassNotFoundException {
    Class<?> ours = Class.forName("org.doubler.client.WrappingStream");

    for (Class<?> ability : ClassUtils.getAllInterfaces(DFSStripedInputStream.class)) {
      assertTrue(ability.isAssignableFrom(ours), ability.getName());
    }
  }

  /** Each of them casts the stream beneath to Hadoop's own class. */
  @Test
  void everyMethodThatHdfsAddsToAnOpenFileIsOverridden() throws ReflectiveOperationException {
    Class<?> ours = Class.forName("org.doubler.client.LayeredDataInputStream");

    for (Method method : HdfsDataInputStream.class.getMethods()) {
      Method called = ours.getMethod(method.getName(), method.getParameterTypes());
      assertNotEquals(HdfsDataInputStream.class, called.getDeclaringClass(), method.toString());
    }
  }

  /** Hadoop's default makes positioned reads, which are layered. Its own stream has no better. */
  @Test
  void vectoredReadsOfEveryFormAreTheDefaultOnes() {
    assertEquals(
        Collections.singleton(PositionedReadable.class),
        Arrays.stream(DFSStripedInputStream.class.getMethods())
            .filter(method -> method.getName().equals("readVectored"))
            .map(Method::getDeclaringClass)
            .collect(toSet()));
  }
}
