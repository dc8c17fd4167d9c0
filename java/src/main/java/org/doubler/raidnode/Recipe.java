package org.doubler.raidnode;

import java.util.Objects;
import org.doubler.raid.Shape;
import org.doubler.raid.StripeRecord;

/** What blocks must have in common to share a stripe. */
final class Recipe {
  final String policy;
  final Shape shape;

  Recipe(String policy, Shape shape) {
    this.policy = policy;
    this.shape = shape;
  }

  static Recipe of(StripeRecord record) {
    return new Recipe(record.policy(), record.shape());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Recipe
        && policy.equals(((Recipe) other).policy)
        && shape.equals(((Recipe) other).shape);
  }

  @Override
  public int hashCode() {
    return Objects.hash(policy, shape);
  }
}
