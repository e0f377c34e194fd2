package ipt.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ipt.runtime.Bundle;
import java.util.List;
import org.junit.jupiter.api.Test;

class EngineTest {
  private static String path(String... names) {
    return String.join(String.valueOf(Request.SEPARATOR), names);
  }

  private static List<String> textsOf(Job job) throws InterruptedException {
    assertTrue(job.waitFor(60_000));
    return List.of(job.response().texts());
  }

  @Test
  void pathsNestAndClosingFreesTheData() {
    Request request = new Request("R");
    request.putDoubles(path("a", "b", "c"), 1.5);
    request.putTexts(path("a", "d"), new String[] {"x", "y"});
    Bundle nested = request.call().root().child("a");
    assertEquals(1.5, nested.child("b").number("c"));
    assertArrayEquals(new String[] {"x", "y"}, nested.texts("d"));
    request.close();
    assertEquals(List.of(), request.call().root().names());
  }

  @Test
  void arraysOfOneTypeCrossEndToEndAfterTheHeader() {
    Response response =
        new Response(
            new Bundle()
                .put("a", 1, 2)
                .put("b", new Bundle().putFlags("c", true, false).put("d", "word"))
                .putInts("e", 7)
                .put("f", 3)
                .putBytes("g", new byte[] {9}));
    assertArrayEquals(new int[] {6, 2, 2, 1, 1, 1, 1, 0, 4, 2, 1, 0, 3, 1, 0, 7}, response.ints());
    assertArrayEquals(
        new String[] {"a", path("b", "c"), path("b", "d"), "e", "f", "g", "word"},
        response.texts());
    assertArrayEquals(new double[] {1, 2, 3}, response.doubles());
    assertArrayEquals(new byte[] {9}, response.bytes());
  }

  @Test
  void aJobAnswersInTheCallersLanguage() throws InterruptedException {
    assertTrue(textsOf(Engine.start("engine_info", new Request("R"))).contains("heap.limit.mb"));
    assertTrue(
        textsOf(Engine.start("engine_info", new Request("PYTHON"))).contains("heap_limit_mb"));
  }

  @Test
  void badInputIsOneErrorThatNamesTheArgument() throws InterruptedException {
    Request request = new Request("R");
    request.putDoubles(path("options", "threads"), 0);
    List<String> texts = textsOf(Engine.start("engine_info", request));
    assertEquals("error", texts.get(0));
    assertTrue(texts.get(1).startsWith("`threads` must be"), texts.get(1));
  }

  @Test
  void aFaultOfOursGivesNoStackTrace() throws InterruptedException {
    String message = textsOf(Engine.start("nothing", new Request("R"))).get(1);
    assertTrue(message.startsWith("ipt met a fault of its own") && !message.contains("\n"));
  }

  @Test
  void aCancelledJobStops() throws InterruptedException {
    Request request = new Request("R");
    request.putTexts(path("options", "scenario"), "one_way");
    request.putDoubles(path("options", "replications"), 100_000);
    Job job = Engine.start("simulate_study", request);
    job.cancel();
    assertEquals(List.of("error", "The job was stopped."), textsOf(job));
  }
}
