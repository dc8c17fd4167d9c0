package org.doubler.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.doubler.lab.Await;

/** Headless Chromium, through the few WebDriver calls that the tests need. It resolves no name. */
final class Browser implements Closeable {
  /** The path of chromedriver. Without it, the browser's tests are skipped. */
  static final String DRIVER_PROPERTY = "browser.driver";

  private static final Path OUTPUT = Paths.get("target/browser");

  private final Process driver;
  private String session;

  Browser() throws IOException {
    Path log = Files.createDirectories(OUTPUT).resolve("chromedriver.log");
    driver =
        new ProcessBuilder(System.getProperty(DRIVER_PROPERTY), "--port=" + freePort())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Await.until("chromedriver to start", () -> portIn(log).isPresent());
      session = "http://127.0.0.1:" + portIn(log).get() + "/session";
      String options =
          "'--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',"
              + " '--disable-background-networking', '--disable-component-update',"
              + " '--hide-scrollbars',"
              + " '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.*'"
              + (System.getProperty("user.name").equals("root") ? ", '--no-sandbox'" : "");
      JsonElement made =
          send(
              "POST",
              "",
              "{capabilities: {alwaysMatch: {'goog:loggingPrefs': {browser: 'ALL'},"
                  + (" 'goog:chromeOptions': {args: [" + options + "]}}}}"));
      session += "/" + made.getAsJsonObject().get("sessionId").getAsString();
    } catch (IOException | RuntimeException e) {
      driver.destroy();
      throw e;
    }
  }

  /** Left to itself, chromedriver takes one that is free for IPv6, and ends if IPv4 has it. */
  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(false);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      return socket.getLocalPort();
    }
  }

  private static Optional<String> portIn(Path log) throws IOException {
    Matcher port =
        Pattern.compile("successfully on port (\\d+)\\.")
            .matcher(new String(Files.readAllBytes(log), UTF_8));
    return port.find() ? Optional.of(port.group(1)) : Optional.empty();
  }

  void open(String url, int width) throws IOException {
    resize(width, 900);
    send("POST", "/url", "{url: " + quoted(url) + "}");
  }

  private void resize(int width, int height) throws IOException {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        "{width: " + width + ", height: " + height + ", deviceScaleFactor: 1, mobile: false}");
  }

  void useDarkColours(boolean isDark) throws IOException {
    devTools(
        "Emulation.setEmulatedMedia",
        "{features: [{name: 'prefers-color-scheme', value: " + (isDark ? "dark" : "light") + "}]}");
  }

  private void devTools(String command, String parameters) throws IOException {
    send("POST", "/goog/cdp/execute", "{cmd: '" + command + "', params: " + parameters + "}");
  }

  JsonElement evaluate(String expression) throws IOException {
    return send(
        "POST", "/execute/sync", "{args: [], script: " + quoted("return " + expression) + "}");
  }

  int count(String selector) throws IOException {
    return evaluate("document.querySelectorAll(" + quoted(selector) + ").length").getAsInt();
  }

  /** As it is rendered, so hidden text is left out. */
  void awaitText(String words) throws IOException {
    Await.untilClear(
        "the page to say " + words,
        () ->
            Optional.of(evaluate("document.body.innerText").getAsString())
                .filter(text -> !text.contains(words))
                .map(text -> "it says " + text));
  }

  void click(String selector) throws IOException {
    JsonObject found =
        send("POST", "/element", "{using: 'css selector', value: " + quoted(selector) + "}")
            .getAsJsonObject();
    String id = found.entrySet().iterator().next().getValue().getAsString();
    send("POST", "/element/" + id + "/click", "{}");
  }

  /** What the console has had since the last call: failed scripts, loads and security policies. */
  List<String> complaints() throws IOException {
    List<String> lines = new ArrayList<>();
    send("POST", "/se/log", "{type: browser}")
        .getAsJsonArray()
        .forEach(line -> lines.add(line.toString()));
    return lines;
  }

  /** Of the whole page, into {@code target/browser}. */
  void screenshot(String name) throws IOException {
    resize(evaluate("innerWidth").getAsInt(), evaluate("document.body.offsetHeight").getAsInt());
    byte[] png = Base64.getDecoder().decode(send("GET", "/screenshot", null).getAsString());
    Files.write(OUTPUT.resolve(name + ".png"), png);
  }

  private static String quoted(String text) {
    return new JsonPrimitive(text).toString();
  }

  /** {@code body} may be in Gson's lenient form. */
  private JsonElement send(String method, String path, String body) throws IOException {
    HttpURLConnection call =
        (HttpURLConnection) URI.create(session + path).toURL().openConnection(Proxy.NO_PROXY);
    call.setRequestMethod(method);
    call.setReadTimeout(300_000);
    if (body != null) {
      call.setDoOutput(true);
      call.setRequestProperty("Content-Type", "application/json");
      try (OutputStream out = call.getOutputStream()) {
        out.write(JsonParser.parseString(body).toString().getBytes(UTF_8));
      }
    }
    boolean isOk = call.getResponseCode() == 200;
    try (InputStream in = isOk ? call.getInputStream() : call.getErrorStream()) {
      String answer = IOUtils.toString(in, UTF_8);
      if (!isOk) {
        throw new IOException(method + " " + path + " gave " + answer);
      }
      return JsonParser.parseString(answer).getAsJsonObject().get("value");
    }
  }

  @Override
  public void close() throws IOException {
    try {
      send("DELETE", "", null);
    } finally {
      driver.destroy();
    }
  }
}
