package org.doubler.clients;

import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.hadoop.fs.AbstractFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFs;
import org.apache.hadoop.fs.Hdfs;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.viewfs.ViewFileSystemOverloadScheme;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.ViewDistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.security.token.Token;
import org.doubler.client.LayeredFs;
import org.doubler.client.LayeredViewFileSystem;
import org.doubler.lab.Client;
import org.doubler.lab.Content;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Hadoop's other ways into HDFS from Java, while one node is dead: FileContext and ViewFs. */
@Tag("slow")
@Tag("every-hadoop")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class JavaClientsTest {
  private static final String TABLE = "fs.viewfs.mounttable.all.link./mounted";

  private interface Opener {
    FSDataInputStream open(Path path) throws Exception;
  }

  private interface Summer {
    FileChecksum checksumOf(Path path) throws IOException;
  }

  private Lab lab;
  private Victim victim;
  private Content striped;
  private Content encoded;
  private long lostCell;
  private long lostBlock;
  private FileChecksum healthyChecksum;

  @BeforeAll
  void killANode() throws IOException {
    lab = Victim.lab().set("dfs.namenode.delegation.token.always-use", true).start();
    victim = new Victim(lab, lab.node(2, 2));
    striped = victim.writeStriped("/striped");
    encoded = victim.writeEncoded();
    lab.raid().awaitSettled();
    lostCell = victim.cellOf(striped.path()).orElseThrow(AssertionError::new);
    lostBlock = victim.blockOf(encoded.path()).orElseThrow(AssertionError::new);
    healthyChecksum = lab.admin().getFileChecksum(new Path(encoded.path()));
    lab.kill(victim.node());
  }

  @AfterAll
  void stop() throws IOException {
    lab.close();
  }

  private void assertReadsBothLayouts(String root, Opener opener) throws Exception {
    victim.assertLayered(
        () -> Victim.verify(striped, lostCell, opener.open(new Path(root + striped.path()))));
    victim.assertRebuilt(
        () -> Victim.verify(encoded, lostBlock, opener.open(new Path(root + encoded.path()))));
  }

  private void assertSumsUp(String root, Summer summer) throws Exception {
    victim.assertRebuilt(
        () -> assertEquals(healthyChecksum, summer.checksumOf(new Path(root + encoded.path()))));
  }

  private void assertServes(FileContext context, String root) throws Exception {
    assertReadsBothLayouts(root, context::open);
    assertReadsBothLayouts(root, path -> context.open(path, 4096));
    assertReadsBothLayouts(root, path -> context.openFile(path).build().get());
    assertSumsUp(root, context::getFileChecksum);
  }

  private void assertServes(Client client, String uri, String root) throws Exception {
    try (FileSystem fs = FileSystem.newInstance(URI.create(uri), client.configuration())) {
      assertReadsBothLayouts(root, fs::open);
      assertReadsBothLayouts(root, path -> fs.openFile(path).build().get());
      assertSumsUp(root, fs::getFileChecksum);
      assertSumsUp(root, path -> fs.getFileChecksum(path, Long.MAX_VALUE));
    }
  }

  private String nameNode() {
    return lab.admin().getUri().toString();
  }

  private Client mounting() {
    return lab.client().set(TABLE, nameNode() + "/");
  }

  private static FileContext contextOf(Client client) throws IOException {
    return FileContext.getFileContext(client.configuration());
  }

  @Test
  void fileContextReadsLostBytesOnlyWithTheProperty() throws Exception {
    assertServes(contextOf(lab.client()), "");
    FileContext stock = contextOf(lab.client().withoutClientSite());
    assertThrows(
        BlockMissingException.class,
        () -> Victim.verify(encoded, lostBlock, stock.open(new Path(encoded.path()))));
  }

  @Test
  void fileContextDoesSoOnTheShadedClient() throws Exception {
    Client client = lab.client();
    victim.assertLayered(
        () -> client.runShaded(ContextProgram.class, striped.path(), String.valueOf(lostCell)));
    victim.assertRebuilt(
        () -> client.runShaded(ContextProgram.class, encoded.path(), String.valueOf(lostBlock)));
  }

  @Test
  void fileContextFollowsSymbolicLinks() throws Exception {
    FileSystem.enableSymlinks();
    FileContext context = contextOf(lab.client());
    Path link = new Path("/link");
    context.createSymlink(new Path(nameNode() + "/"), link, false);
    try {
      assertTrue(context.getFileLinkStatus(link).isSymlink());
      assertReadsBothLayouts("/link", context::open);
      assertSumsUp("/link", context::getFileChecksum);
    } finally {
      context.delete(link, false);
    }
  }

  @Test
  void fileContextKeepsHadoopsTokensStreamsAndErrors() throws Exception {
    FileContext context = contextOf(lab.client());
    FileContext stock = contextOf(lab.client().withoutClientSite());
    List<Token<?>> tokens = context.getDelegationTokens(new Path("/"), "yarn");
    assertEquals(1, tokens.size());
    assertEquals(
        stock.getDelegationTokens(new Path("/"), "yarn").get(0).getService(),
        tokens.get(0).getService());

    try (FSDataInputStream in = context.open(new Path(striped.path()))) {
      assertEquals(striped.length(), ((HdfsDataInputStream) in).getVisibleLength());
    }
    Path absent = new Path("/absent");
    assertThrows(FileNotFoundException.class, () -> context.open(absent));
    Throwable later =
        assertThrows(ExecutionException.class, () -> context.openFile(absent).build().get());
    assertEquals(FileNotFoundException.class, later.getCause().getClass());
  }

  /** One that is not passed on would get the default of {@code AbstractFileSystem}. */
  @Test
  void everyCallThatHdfsOverridesIsPassedOnToIt() {
    Set<String> overridden = signaturesOf(Hdfs.class);
    overridden.retainAll(signaturesOf(AbstractFileSystem.class));
    assertTrue(overridden.size() > 40, overridden.toString());
    overridden.removeAll(signaturesOf(FilterFs.class));
    overridden.removeAll(signaturesOf(LayeredFs.class));
    assertEquals(Collections.emptySet(), overridden);
  }

  private static Set<String> signaturesOf(Class<?> type) {
    return Stream.of(type.getDeclaredMethods())
        .map(method -> method.getName() + Arrays.toString(method.getParameterTypes()))
        .collect(toCollection(TreeSet::new));
  }

  @Test
  void viewFsReadsThroughItsMountsByEitherInterface() throws Exception {
    assertServes(mounting(), "viewfs://all/", "/mounted");
    assertServes(contextOf(mounting().set("fs.defaultFS", "viewfs://all/")), "/mounted");
  }

  @Test
  void aMountTableMayTakeTheHdfsScheme() throws Exception {
    for (Class<?> type : overloading()) {
      assertServes(mounting().set("fs.hdfs.impl", type.getName()), "hdfs://all/", "/mounted");
    }
  }

  private static List<Class<?>> overloading() {
    return Arrays.asList(
        ViewFileSystemOverloadScheme.class,
        ViewDistributedFileSystem.class,
        LayeredViewFileSystem.class);
  }

  @Test
  void anHdfsThatHasNoMountTableIsServedToo() throws Exception {
    for (Class<?> type :
        Arrays.asList(ViewFileSystemOverloadScheme.class, LayeredViewFileSystem.class)) {
      assertServes(mounting().set("fs.hdfs.impl", type.getName()), nameNode(), "");
    }
  }

  @Test
  void commandsRefuseAMountTableAndTakeTheHdfsBehindIt() throws IOException {
    String reason = "is a mount table: name the path by the URI of the HDFS that holds it";
    Commands.assertAllRefuseInOneLine(mounting(), "viewfs://all", "/mounted/cold", reason);
    for (Class<?> type : overloading()) {
      Client client = mounting().set("fs.hdfs.impl", type.getName());
      Commands.assertAllRefuseInOneLine(client, "hdfs://all", "/mounted/cold", reason);
      String printed = Commands.run(client, 0, "resume", nameNode());
      assertTrue(printed.contains(nameNode()), printed);
    }
  }

  @Test
  void commandsGetPastAMountTableThatHasTheNameNodesNameWhenTold() throws IOException {
    String table = "fs.viewfs.mounttable." + lab.admin().getUri().getHost() + ".linkFallback";
    Client client =
        lab.client()
            .set(table, nameNode() + "/")
            .set("fs.hdfs.impl", LayeredViewFileSystem.class.getName());
    Commands.assertAllRefuseInOneLine(client, nameNode(), "/cold", "is a mount table");
    Commands.run(
        client, 0, "resume", "-D", "fs.hdfs.impl=" + DistributedFileSystem.class.getName());
  }
}
