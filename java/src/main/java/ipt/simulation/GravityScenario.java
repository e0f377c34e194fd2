package ipt.simulation;

import ipt.numeric.Vectors;
import ipt.runtime.Options;
import ipt.runtime.Rng;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Trade between countries on a map, with known coefficients and errors that depend on both ends.
 */
final class GravityScenario {
  static final Scenario SCENARIO =
      new Scenario("gravity", Set.of("countries"), GravityScenario::draw);

  private static final double BORDER_KM = 1_200;

  private GravityScenario() {}

  private static Sample draw(Options given, double effect, Rng rng) {
    int countries = given.count("countries", 3, 10_000).orElse(60);
    int rows = Scenario.rows((long) countries * (countries - 1), 9);
    double[] size = Arrays.stream(rng.normals(countries)).map(z -> 25 + 1.5 * z).toArray();
    double[] east = rng.normals(countries);
    double[] north = rng.normals(countries);
    int[] language = IntStream.range(0, countries).map(i -> rng.nextInt(8)).toArray();
    double[] exporterShock = rng.normals(countries);
    double[] importerShock = rng.normals(countries);
    int[][] ids = new int[2][rows];
    double[][] columns = new double[7][rows];
    for (int i = 0; i < countries; i++) {
      for (int j = 0; j < i; j++) {
        double km = 100 + 3_000 * StrictMath.hypot(east[i] - east[j], north[i] - north[j]);
        double agreement = rng.nextDouble() < (km < 3 * BORDER_KM ? 0.35 : 0.1) ? 1 : 0;
        double pairShock = rng.nextNormal();
        for (int[] ends : new int[][] {{i, j}, {j, i}}) {
          int from = ends[0];
          int to = ends[1];
          int row = from * (countries - 1) + (to < from ? to : to - 1);
          double[] values = {
            0,
            size[from],
            size[to],
            StrictMath.log(km),
            km < BORDER_KM ? 1 : 0,
            language[i] == language[j] ? 1 : 0,
            agreement
          };
          values[0] =
              -22
                  + Vectors.dot(values, new double[] {0, 1, 0.8, -1.1 + effect, 0.5, 0.4, 0})
                  + 0.6 * exporterShock[from]
                  + 0.3 * importerShock[from]
                  + 0.5 * importerShock[to]
                  + 0.6 * pairShock
                  + 0.8 * rng.nextNormal();
          ids[0][row] = from + 1;
          ids[1][row] = to + 1;
          for (int c = 0; c < values.length; c++) {
            columns[c][row] = values[c];
          }
        }
      }
    }
    String[] names = {
      "log_gdp_exporter", "log_gdp_importer", "log_distance", "border", "language", "agreement"
    };
    Sample sample =
        new Sample(rows)
            .id("exporter", ids[0])
            .id("importer", ids[1])
            .outcome("log_trade", columns[0]);
    for (int c = 0; c < names.length; c++) {
      sample.regressor(names[c], columns[c + 1]);
    }
    return sample.dyadic("exporter", "importer").test("log_distance", -1.1);
  }
}
