package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import org.apache.commons.io.IOUtils;
import org.doubler.lab.Daemon;
import org.doubler.lab.Lab;

/** One daemon's web server. */
final class Web {
  final String root;

  /** All of a lab's daemons have the same port, each on its own address. */
  Web(Lab lab, Daemon daemon) throws IOException {
    String address = lab.client().configuration().get("dfs.namenode.http-address");
    root = "http://" + daemon.host().address() + address.substring(address.indexOf(':'));
  }

  private HttpURLConnection open(String path) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(root + path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setInstanceFollowRedirects(false);
    connection.setReadTimeout(180_000);
    return connection;
  }

  int code(String path) throws IOException {
    return open(path).getResponseCode();
  }

  String header(String path, String name) throws IOException {
    return open(path).getHeaderField(name);
  }

  String get(String path) throws IOException {
    HttpURLConnection connection = open(path);
    assertEquals(200, connection.getResponseCode(), path);
    try (InputStream in = connection.getInputStream()) {
      return IOUtils.toString(in, UTF_8);
    }
  }

  JsonObject status(String query) throws IOException {
    return JsonParser.parseString(get("/doubler/status.json" + query)).getAsJsonObject();
  }
}
