package org.doubler.raidnode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.security.PrivilegedExceptionAction;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.web.JsonUtil;
import org.apache.hadoop.http.HttpServer2;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.doubler.status.StatusTree;

/**
 * The status page, at {@code /doubler/}. Hadoop's filters stand in front of it, and whoever may not
 * read {@code /jmx} may not read this.
 */
public final class StatusServlet extends HttpServlet {
  private static final long serialVersionUID = 1;
  private static final String BOARD = StatusServlet.class.getName() + ".board";

  /** Even if a name were ever taken for markup, it could neither run nor fetch anything. */
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " base-uri 'none'; form-action 'none'";

  static void mount(NameNode nameNode, StatusBoard board) {
    HttpServer2 server = nameNode.getHttpServer();
    server.setAttribute(BOARD, board);
    server.addServlet("doubler", "/doubler/*", StatusServlet.class);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!HttpServer2.isInstrumentationAccessAllowed(getServletContext(), request, response)) {
      return;
    }
    // Added, since the operator may have given Hadoop a policy too.
    response.addHeader("Content-Security-Policy", CONTENT_POLICY);
    response.setHeader("Cache-Control", "no-store");
    switch (request.getPathInfo() == null ? "" : request.getPathInfo()) {
      case "":
        // Relative, so that it holds behind a proxy.
        response.setStatus(HttpServletResponse.SC_FOUND);
        response.setHeader("Location", "doubler/");
        break;
      case "/":
        sendFile("index.html", "text/html", response);
        break;
      case "/page.css":
        sendFile("page.css", "text/css", response);
        break;
      case "/page.js":
      case "/racks.js":
      case "/text.js":
        sendFile(request.getPathInfo().substring(1), "text/javascript", response);
        break;
      case "/status.json":
        sendStatus(request.getRemoteUser(), response);
        break;
      default:
        response.sendError(HttpServletResponse.SC_NOT_FOUND);
    }
  }

  private static void sendFile(String name, String type, HttpServletResponse response)
      throws IOException {
    response.setContentType(type + "; charset=utf-8");
    try (InputStream in = StatusTree.class.getResourceAsStream("page/" + name)) {
      IOUtils.copyBytes(in, response.getOutputStream(), 8192, false);
    }
  }

  /** {@code user} is as Hadoop's filters have it. No parameter of the request can name another. */
  private void sendStatus(String user, HttpServletResponse response) throws IOException {
    StatusBoard board = (StatusBoard) getServletContext().getAttribute(BOARD);
    String json = JsonUtil.toJsonString(StatusTree.of(board.snapshot(isSuperuser(user, board))));
    response.setContentType("application/json; charset=utf-8");
    response.getOutputStream().write(json.getBytes(UTF_8));
  }

  private static boolean isSuperuser(String user, StatusBoard board) throws IOException {
    try {
      return user != null
          && !user.isEmpty()
          && UserGroupInformation.createRemoteUser(user)
              .doAs((PrivilegedExceptionAction<Boolean>) board::callerIsSuperuser);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
