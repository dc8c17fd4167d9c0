package org.doubler.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.doubler.shell.Clock;
import org.doubler.shell.Lookout;
import org.doubler.shell.Selection;

/** A command that looks at each namespace in turn. One that is down does not hide the others. */
abstract class LookingCommand extends NamespaceCommand {
  /** What a look came to. */
  interface Result {
    Exit exit();

    String text(String uri);

    Map<String, Object> tree();
  }

  abstract Result look(Lookout lookout, Consumer<String> outage) throws IOException;

  @Override
  Exit run(Selection paths, Arguments arguments, Terminal terminal) throws IOException {
    List<Json> namespaces = new ArrayList<>();
    Set<Exit> exits = EnumSet.noneOf(Exit.class);
    String gap = "";
    for (Lookout lookout : paths.lookouts()) {
      try {
        Result result = look(lookout, outages(arguments, terminal));
        exits.add(result.exit());
        if (arguments.has(Option.JSON)) {
          namespaces.add(withAll(new Json().with("uri", lookout.name()), result.tree()));
        } else {
          terminal.print(gap + result.text(lookout.name()));
          gap = "\n";
        }
      } catch (IOException e) {
        String reason = Failures.describe(e);
        terminal.error(reason.contains(lookout.name()) ? reason : lookout.name() + ": " + reason);
        exits.add(Exit.FAILED);
      }
    }
    if (!namespaces.isEmpty()) {
      terminal.print(new Json().with("namespaces", namespaces));
    }
    return Stream.of(Exit.DATA_LOST, Exit.FAILED, Exit.DAMAGED)
        .filter(exits::contains)
        .findFirst()
        .orElse(Exit.SUCCESS);
  }

  static Consumer<String> outages(Arguments arguments, Terminal terminal) {
    return new WaitLine("", arguments, terminal, Clock.SYSTEM::nowMillis)::awaitingNameNode;
  }

  static Json withAll(Json json, Map<?, ?> tree) {
    tree.forEach((key, value) -> json.with(key.toString(), jsonOf(value, false)));
    return json;
  }

  private static Object jsonOf(Object value, boolean isItem) {
    if (value instanceof Map) {
      Json json = withAll(new Json(), (Map<?, ?>) value);
      return isItem ? json.onOneLine() : json;
    }
    if (value instanceof Collection) {
      return ((Collection<?>) value)
          .stream().map(item -> jsonOf(item, true)).collect(Collectors.toList());
    }
    return value;
  }
}
