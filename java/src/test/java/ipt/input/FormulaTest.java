package ipt.input;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.IptException;
import ipt.runtime.Notes;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FormulaTest {
  @Test
  void cutsAtBarsOutsideBracketsAndQuotes() {
    Formula formula = Formula.parse("log(y) ~ I(a | b) + `p|q` | factor(id) + s^t | d ~ z + w");
    assertEquals("log(y)", formula.outcome());
    assertEquals("I(a | b) + `p|q`", formula.regressors());
    assertEquals(
        List.of(new EffectTerm(List.of("id"), null), new EffectTerm(List.of("s", "t"), null)),
        formula.effects());
    assertEquals("d", formula.endogenous());
    assertEquals("z + w", formula.instruments());
    assertEquals("z", Formula.parse("y ~ x | 0 | (d ~ z)").instruments());
  }

  @Test
  void singleBracketsAddTheLevelsToTheirSlopes() {
    List<String> state = List.of("state");
    assertEquals(
        List.of(
            new EffectTerm(state, null), new EffectTerm(state, "t"), new EffectTerm(state, "u")),
        Formula.parse("y ~ x | state[t, u]").effects());
    assertEquals(
        List.of(new EffectTerm(state, "t")), Formula.parse("y ~ x | state[[t]]").effects());
  }

  @Test
  void namesWhatItRefuses() {
    Map.of(
            "c(y, z) ~ x", "several outcomes",
            "y ~ csw(x, z)", "several models",
            "y ~ x | a | b", "more than one bar",
            "y ~ x | d ~ z | a", "instruments come last",
            "y ~ x | a[log(t)]", "slopes take column names",
            "y ~ (x", "brackets or quotes")
        .forEach(
            (text, cause) -> {
              String message =
                  assertThrows(IptException.class, () -> Formula.parse(text)).getMessage();
              assertTrue(message.contains(cause), message);
            });
  }

  @Test
  void categoriesAreDeclaredOnlyIfEveryUseSaysSo() {
    assertTrue(Formula.parse("y ~ factor(g) + I(g == '1') + i(g, x)").declares("g"));
    assertFalse(Formula.parse("y ~ factor(g) + g:x").declares("g"));
    assertFalse(Formula.parse("y ~ i(f, g)").declares("g"));
  }

  @Test
  void aPowerIsASquareOnlyBesideABar() {
    Notes notes = new Notes();
    String terms = "x^2 + (a + b)^2 + g^2 + log(w)^3";
    assertEquals(
        "I(x**2) + (a + b)**2 + g**2 + I(log(w)**3)",
        new Powers(Language.PYTHON, true, "g"::equals).rewrite(terms, notes));
    assertEquals(List.of(), notes.all());
    assertEquals(terms, new Powers(Language.R, false, "g"::equals).rewrite(terms, notes));
    assertEquals(2, notes.warnings().size());
    assertTrue(notes.warnings().get(0).contains("I(x^2)"));
  }
}
