package org.doubler.demo;

/** A reason to stop whose message is all that the user needs. */
final class DemoFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  DemoFailure(String message) {
    super(message);
  }
}
