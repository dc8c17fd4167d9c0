package org.doubler.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.security.auth.Subject;
import javax.security.auth.kerberos.KerberosTicket;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.LoginContext;
import javax.security.auth.login.LoginException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * A Kerberos realm: Hadoop's MiniKdc, in a process of its own. While it is open, this JVM and the
 * lab's processes use Kerberos. A user is a short name, such as {@code alice}.
 */
public final class Kdc implements Closeable {
  static final String CONFIG_PROPERTY = "java.security.krb5.conf";

  /** A host that does not resolve, or Hadoop would bind the lab's sockets a second time. */
  private static final String HOST = "/lab.invalid";

  private static final String REALM = "@EXAMPLE.COM";

  private final Workspace workspace = new Workspace();
  private final Path keytab = workspace.folder().resolve("keytab");
  private final Map<String, String> settings = new LinkedHashMap<>();
  private ChildProcess server;

  public Kdc(Duration ticketLifetime, String... users) throws IOException {
    settings.put("hadoop.security.authentication", "kerberos");
    settings.put("hadoop.security.auth_to_local", "RULE:[2:$1]");
    settings.put("hadoop.kerberos.min.seconds.before.relogin", "1");
    try {
      start(ticketLifetime, users);
      System.setProperty(CONFIG_PROPERTY, workspace.folder().resolve("krb5.conf").toString());
      // Only a login makes the JDK forget the realm that it had before.
      kinit(users[0]);
      Configuration conf = new Configuration();
      settings.forEach(conf::set);
      UserGroupInformation.reset();
      UserGroupInformation.setConfiguration(conf);
    } catch (IOException | RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private void start(Duration ticketLifetime, String... users) throws IOException {
    Path folder = workspace.folder();
    Path properties =
        Files.write(
            folder.resolve("kdc.properties"),
            Arrays.asList(
                "min.ticket.lifetime=1",
                "max.ticket.lifetime=" + ticketLifetime.toMillis() / 1000));
    HostsFile.write(Collections.emptyList());
    String classpath =
        new String(Files.readAllBytes(Checkout.BUILD.resolve("kdc.classpath")), UTF_8);
    List<String> command =
        new JavaCommand(classpath.trim(), folder, Install.ABSENT)
            .running(
                "org.apache.hadoop.minikdc.MiniKdc",
                folder.toString(),
                properties.toString(),
                keytab.toString());
    Arrays.stream(users).forEach(user -> command.add(user + HOST));
    Path log = folder.resolve("kdc.log");
    server = new ChildProcess(command, log);
    Await.until(
        "the KDC to start",
        () -> {
          if (!server.isAlive()) {
            throw new IOException("The KDC has died\n" + new Log(log));
          }
          return new Log(log).toString().contains("Standalone MiniKdc Running");
        });
  }

  /**
   * Gives a lab's daemons these users, which must be the same unless they are separate processes.
   * The lab's own client is then the NameNode's user.
   */
  public LabBuilder secure(LabBuilder lab, String nameNodeUser, String dataNodeUser) {
    settings.forEach(lab::set);
    return lab.set("dfs.namenode.kerberos.principal", nameNodeUser + HOST + REALM)
        .set("dfs.namenode.keytab.file", keytab)
        .set("dfs.datanode.kerberos.principal", dataNodeUser + HOST + REALM)
        .set("dfs.datanode.keytab.file", keytab)
        .set("dfs.web.authentication.kerberos.principal", nameNodeUser + HOST + REALM)
        // This waives HTTPS. SASL on the data port is not affected.
        .set("ignore.secure.ports.for.testing", true);
  }

  /** The user with a new ticket, which nothing renews. */
  public UserGroupInformation logIn(String user) throws IOException {
    return UserGroupInformation.getUGIFromSubject(kinit(user));
  }

  /** When a ticket that is issued now ends. Every earlier one has ended by then. */
  public Instant endOfNewTicket(String user) throws IOException {
    return kinit(user)
        .getPrivateCredentials(KerberosTicket.class)
        .iterator()
        .next()
        .getEndTime()
        .toInstant();
  }

  private Subject kinit(String user) throws IOException {
    Map<String, String> options = new HashMap<>();
    options.put("principal", user + HOST + REALM);
    options.put("keyTab", keytab.toString());
    options.put("useKeyTab", "true");
    options.put("doNotPrompt", "true");
    options.put("refreshKrb5Config", "true");
    AppConfigurationEntry module =
        new AppConfigurationEntry(
            "com.sun.security.auth.module.Krb5LoginModule",
            AppConfigurationEntry.LoginModuleControlFlag.REQUIRED,
            options);
    javax.security.auth.login.Configuration jaas =
        new javax.security.auth.login.Configuration() {
          @Override
          public AppConfigurationEntry[] getAppConfigurationEntry(String name) {
            return new AppConfigurationEntry[] {module};
          }
        };
    try {
      LoginContext login = new LoginContext(user, new Subject(), null, jaas);
      login.login();
      return login.getSubject();
    } catch (LoginException e) {
      throw new IOException(user + " cannot log in", e);
    }
  }

  @Override
  public void close() throws IOException {
    UserGroupInformation.reset();
    UserGroupInformation.setConfiguration(new Configuration());
    System.clearProperty(CONFIG_PROPERTY);
    try {
      if (server != null) {
        server.kill();
      }
    } finally {
      workspace.close();
    }
  }
}
