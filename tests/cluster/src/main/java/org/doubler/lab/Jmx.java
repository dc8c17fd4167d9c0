package org.doubler.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.StreamSupport;

/** Reads a daemon's beans from its {@code /jmx} page, as an operator's monitoring would. */
final class Jmx {
  /** Just over the period in {@code hadoop-metrics2.properties}. */
  private static final long CACHE_MILLIS = 110;

  /** A daemon restarted in one JVM leaves its old beans, and the new ones get a rising suffix. */
  private static final Comparator<JsonObject> AGE =
      Comparator.comparing(
          bean -> bean.get("name").getAsString(),
          Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  private final String server;
  private long cachedUntilNanos = System.nanoTime();

  Jmx(String server) {
    this.server = server;
  }

  /** The plain attributes of the newest bean that matches, or none if no bean does. */
  synchronized Map<String, String> read(String pattern) throws IOException {
    Await.pause(Math.max(0, (cachedUntilNanos - System.nanoTime()) / 1_000_000));
    URI page = URI.create("http://" + server + "/jmx?qry=" + URLEncoder.encode(pattern, "UTF-8"));
    URLConnection connection = page.toURL().openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(Await.LIMIT_SECONDS * 1000);
    Map<String, String> attributes = new TreeMap<>();
    try (Reader json = new InputStreamReader(connection.getInputStream(), UTF_8)) {
      Iterable<JsonElement> beans =
          JsonParser.parseReader(json).getAsJsonObject().getAsJsonArray("beans");
      JsonObject newest =
          StreamSupport.stream(beans.spliterator(), false)
              .map(JsonElement::getAsJsonObject)
              .max(AGE)
              .orElseGet(JsonObject::new);
      for (Map.Entry<String, JsonElement> attribute : newest.entrySet()) {
        if (attribute.getValue().isJsonPrimitive()) {
          attributes.put(attribute.getKey(), attribute.getValue().getAsString());
        }
      }
    }
    cachedUntilNanos = System.nanoTime() + CACHE_MILLIS * 1_000_000;
    return attributes;
  }
}
