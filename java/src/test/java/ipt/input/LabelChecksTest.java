package ipt.input;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.Notes;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabelChecksTest {
  private static List<String> warnings(String... labels) {
    Notes notes = new Notes();
    LabelChecks.warnOfNearDuplicates("ids", "`id`", List.of(labels), notes);
    return notes.warnings();
  }

  @Test
  void warnsOfASlipInEitherOrderWithoutPrintingControlCodes() {
    for (String slip :
        List.of(
            "Firm6",
            "firm6\u00a0",
            "\ufefffirm6",
            "\u001b[1;31mfirm6\u001b[0m",
            "firm6<ff>",
            "firm6\ufffd",
            "fir\u00ffm6",
            "firm6\0")) {
      assertEquals(1, warnings(slip, "firm7", "firm6").size(), slip);
      assertEquals(1, warnings("firm6", "firm7", slip).size(), slip);
      assertFalse(warnings("firm6", slip).get(0).contains("\u001b"));
    }
    assertEquals(1, warnings("Z\u00fcrich", "Z\u00c3\u00bcrich").size());
    assertEquals(1, warnings("7", "7.0").size());
  }

  @Test
  void leavesDifferentLabelsAlone() {
    assertEquals(
        List.of(),
        warnings("\u5317\u4eac", "\u4e0a\u6d77", "M\u00e4r", "M\u00f6r", "<5", "5", "1", "10"));
    assertTrue(LabelChecks.isBlank(" \u200b"));
  }

  @Test
  void aNumberGetsOneSpellingUnlessAColumnTellsTwoApart() {
    String[] from = {"7", "1.1", "1.10", "9007199254740993"};
    String[] to = {"007", "1.100", "9007199254740992"};
    Spellings.unify(List.of(from, to));
    assertArrayEquals(new String[] {"7", "1.1", "1.10", "9007199254740993"}, from);
    assertArrayEquals(new String[] {"7", "1.100", "9007199254740992"}, to);
    assertEquals("100000", Spellings.inFull("1e+05"));
  }
}
