package org.doubler.hadoop;

import java.lang.reflect.Field;
import java.lang.reflect.Method;

/** Finds Hadoop's private members. Callers look all theirs up before changing anything. */
final class Members {
  private Members() {}

  static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  static Field field(Class<?> owner, String name, Class<?> type) throws NoSuchFieldException {
    Field field = field(owner, name);
    if (field.getType() != type) {
      throw new NoSuchFieldException(field + " is not of " + type);
    }
    return field;
  }

  static Method method(Class<?> owner, String name, Class<?>... parameters)
      throws NoSuchMethodException {
    Method method = owner.getDeclaredMethod(name, parameters);
    method.setAccessible(true);
    return method;
  }

  /** Reads a field that {@link #field} gave. */
  static Object get(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
