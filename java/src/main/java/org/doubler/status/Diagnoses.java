package org.doubler.status;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.doubler.status.Diagnosis.Check;
import org.doubler.status.Diagnosis.Level;

/** Gathers findings. One that is about a list of places is left out if the list is empty. */
final class Diagnoses {
  private final List<Diagnosis> found = new ArrayList<>();

  void ok(Check check, String text) {
    add(Level.OK, check, text, "");
  }

  /** Only if the check has found nothing else. */
  void otherwiseOk(Check check, String text) {
    if (found.stream().noneMatch(each -> each.check == check)) {
      ok(check, text);
    }
  }

  void add(Level level, Check check, String text, String remedy) {
    found.add(new Diagnosis(level, check, text, Collections.emptyList(), remedy));
  }

  void add(Level level, Check check, String text, List<String> where, String remedy) {
    if (!where.isEmpty()) {
      found.add(new Diagnosis(level, check, text, where, remedy));
    }
  }

  /** The worst come last, where a terminal leaves them in sight. */
  List<Diagnosis> sorted() {
    found.sort(Comparator.<Diagnosis, Level>comparing(d -> d.level).thenComparing(d -> d.check));
    return found;
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
