package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;

/** The site files of one daemon or client. They include those of {@code hadoop-conf/} in place. */
final class SiteFiles {
  private static final String CORE = "core-site.xml";
  private static final String HDFS = "hdfs-site.xml";

  private SiteFiles() {}

  static Path folder(Path home) {
    return home.resolve("conf");
  }

  static void writeForDaemon(Path home, Install install, Map<String, String> settings)
      throws IOException {
    write(
        home,
        install,
        CORE,
        settings,
        install == Install.ABSENT ? new String[0] : new String[] {CORE});
    write(home, install, HDFS, settings, install.hasJar() ? new String[] {HDFS} : new String[0]);
  }

  static void writeForClient(
      Path home, Install install, boolean clientSite, Map<String, String> settings)
      throws IOException {
    List<String> shipped = new ArrayList<>();
    if (install != Install.ABSENT) {
      shipped.add(CORE);
    }
    if (install.hasJar() && clientSite) {
      shipped.add("client-site.xml");
    }
    write(home, install, CORE, settings, shipped.toArray(new String[0]));
    write(home, install, HDFS, settings);
  }

  /** What a process with {@code folder(home)} on its classpath would see. */
  static Configuration load(Path home) throws IOException {
    Configuration conf = new HdfsConfiguration();
    conf.addResource(folder(home).resolve(CORE).toUri().toURL());
    conf.addResource(folder(home).resolve(HDFS).toUri().toURL());
    return conf;
  }

  /**
   * The settings go in both files, and last, so that they win over any default or shipped value.
   */
  private static void write(
      Path home, Install install, String name, Map<String, String> settings, String... shipped)
      throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add("<configuration xmlns:xi=\"http://www.w3.org/2001/XInclude\">");
    for (String file : shipped) {
      lines.add("<xi:include href=\"" + escape(install.hadoopConf(file).toString()) + "\"/>");
    }
    settings.forEach(
        (key, value) ->
            lines.add(
                String.format(
                    "<property><name>%s</name><value>%s</value></property>",
                    escape(key), escape(value))));
    lines.add("</configuration>");
    // A running NameNode may read the file at any moment.
    Path draft = Files.write(Files.createDirectories(folder(home)).resolve(name + ".new"), lines);
    Files.move(draft, draft.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private static String escape(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }
}
