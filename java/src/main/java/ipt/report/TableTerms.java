package ipt.report;

import ipt.inference.TermNames;
import ipt.runtime.Bundle;
import ipt.runtime.IptException;
import ipt.runtime.Notes;
import ipt.runtime.Options;
import ipt.runtime.Text;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rows of a table: which terms it shows, in which order, and under which labels. */
final class TableTerms {
  private static final String LABELS = "text by term name, or one label for each row in order";
  private static final Pattern QUOTED = Pattern.compile("(^|:)`([^`]+)`");

  private final boolean named;
  private final List<String> shown;
  private final Map<String, String> labels = new HashMap<>();

  TableTerms(List<SavedResult> results, Options options, Notes notes) {
    List<String> all = merged(results);
    named = options.has("terms");
    shown =
        !named
            ? all
            : options.texts("terms").stream()
                .flatMapToInt(name -> SavedCurves.find(all, name, "terms", "no result tested"))
                .distinct()
                .mapToObj(all::get)
                .toList();
    if (options.bundle().get("labels") instanceof Bundle given) {
      List<String> known = new ArrayList<>(all);
      results.forEach(result -> known.add(result.outcome()));
      results.forEach(result -> known.addAll(result.effects()));
      given.names().forEach(name -> relabel(name, given.get(name), known, notes));
    } else if (options.has("labels") && Array.getLength(options.bundle().get("labels")) > 0) {
      if (!(options.bundle().get("labels") instanceof String[] given)
          || given.length != shown.size()) {
        throw options.invalid("labels", LABELS);
      }
      IntStream.range(0, given.length).forEach(i -> labels.put(shown.get(i), given[i]));
    }
  }

  /** Lists the terms as they first appear, but keeps the levels of one column together. */
  private static List<String> merged(List<SavedResult> results) {
    List<String> all = new ArrayList<>();
    for (SavedResult result : results) {
      List<String> own = result.rows().stream().map(SavedResult.Row::term).distinct().toList();
      for (int i = 0; i < own.size(); i++) {
        if (!all.contains(own.get(i))) {
          int next =
              own.subList(i, own.size()).stream()
                  .mapToInt(all::indexOf)
                  .filter(place -> place >= 0)
                  .findFirst()
                  .orElse(all.size());
          all.add(own.get(i).contains("::") ? next : all.size(), own.get(i));
        }
      }
    }
    return all;
  }

  private void relabel(String name, Object label, List<String> known, Notes notes) {
    if (!(label instanceof String[] texts && texts.length == 1)) {
      throw new IptException(
          "`labels` must be "
              + LABELS
              + ", but its entry "
              + Text.name(name)
              + " is not one text.");
    }
    List<String> found =
        known.contains(name)
            ? List.of(name)
            : known.stream()
                .filter(each -> TermNames.plain(each).equals(TermNames.plain(name)))
                .toList();
    if (found.isEmpty()) {
      notes.warn(
          "`labels` names "
              + Text.name(name)
              + ", which is no term, outcome or fixed effect of these results, and was not used.");
    }
    found.forEach(each -> labels.put(each, texts[0]));
  }

  boolean wereNamed() {
    return named;
  }

  boolean shows(String term) {
    return shown.contains(term);
  }

  /** Returns the user's label, or the name without the backticks that a formula needed. */
  String label(String name) {
    return labels.getOrDefault(name, QUOTED.matcher(name).replaceAll("$1$2"));
  }

  /** Lists the rows. Terms with one label share one. */
  List<String> labels() {
    return shown.stream().map(this::label).distinct().toList();
  }
}
