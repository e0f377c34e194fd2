package ipt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The resource lists the public members of the first release's test classes, and of every type that
 * their signatures lead to, each under its class.
 */
class ReleasedApiTest {
  @Test
  void everyReleasedMemberKeepsItsSignature() throws IOException, ClassNotFoundException {
    List<String> lost = new ArrayList<>();
    List<String> members = List.of();
    try (InputStream listed = getClass().getResourceAsStream("released-api.txt")) {
      for (String line : new String(listed.readAllBytes(), UTF_8).lines().toList()) {
        if (!line.startsWith(" ")) {
          members = members(Class.forName(line));
        } else if (!members.contains(line.strip())) {
          lost.add(line);
        }
      }
    }
    assertEquals(List.of(), lost);
  }

  private static List<String> members(Class<?> type) {
    return Stream.of(type.getConstructors(), type.getMethods(), type.getFields())
        .flatMap(Arrays::stream)
        .map(member -> member.toString().replaceAll("public |final |java\\.lang\\.", ""))
        .toList();
  }
}
