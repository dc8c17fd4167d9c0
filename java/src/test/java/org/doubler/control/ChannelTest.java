package org.doubler.control;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import org.doubler.fuzz.Inputs;
import org.doubler.model.Fields;
import org.junit.jupiter.api.Test;

class ChannelTest {
  @Test
  void everyMessageArrivesAsItWasSent() throws IOException {
    ControlTarget messages = new ControlTarget();
    for (byte[] sent : messages.seeds()) {
      assertArrayEquals(Inputs.bodyOf(sent), Fields.encode(messages.received(sent)));
    }
  }

  @Test
  void textThatIsNoMessageIsRefused() {
    String tooLong = String.join("", Collections.nCopies(Channel.MAX_MESSAGE_BYTES / 2, "AAAA"));
    for (String text : Arrays.asList("", "=", "ö", "A A A A", tooLong)) {
      assertThrows(IOException.class, () -> Channel.decode(text, Poll::readFrom));
    }
  }
}
