package org.doubler.shell;

/** Time that passes only in pauses. */
public final class FakeClock implements Clock {
  private long nowMillis;

  @Override
  public long nowMillis() {
    return nowMillis;
  }

  @Override
  public void pause(long millis) {
    nowMillis += millis;
  }
}
