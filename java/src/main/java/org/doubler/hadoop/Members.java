package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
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

  /** Calls a method that {@link #method} gave. Whatever it throws comes as an IOException. */
  static Object call(Method method, Object owner, Object... arguments) throws IOException {
    try {
      return method.invoke(owner, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof IOException ? (IOException) e.getCause() : new IOException(e);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Writes a field that {@link #field} gave. */
  static void set(Field field, Object owner, Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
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
