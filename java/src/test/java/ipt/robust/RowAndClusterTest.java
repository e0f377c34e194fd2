package ipt.robust;

import static ipt.robust.Examples.WORK;
import static ipt.robust.Literal.assertCovariance;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ipt.design.Design;
import ipt.design.Factor;
import ipt.inference.Question;
import ipt.inference.TestResult;
import ipt.numeric.Vectors;
import ipt.regression.Model;
import ipt.runtime.Rng;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class RowAndClusterTest {
  private static final int ROWS = 70;

  private static TestResult run(Model model, Vcov vcov) {
    return RobustTest.withDefaults().with(vcov).test(model, Question.about("x", "z"), WORK);
  }

  private static double degrees(TestResult result, int row) {
    return (Double) result.rows().get(row).extras().get("df");
  }

  /** Adds no effects, nested ones, a crossed one, both, or trends. */
  private static Model withEffects(Model model, int kind, Factor clusters, Rng rng) {
    Factor crossed = Examples.factor("year", ROWS, 4, rng);
    Factor nested = Factor.cross(List.of(clusters, Examples.factor("half", ROWS, 2, rng)));
    return switch (kind) {
      case 0 -> model;
      case 1 -> Examples.absorbing(model, clusters);
      case 2 -> Examples.absorbing(model, crossed);
      case 3 -> Examples.absorbing(model, nested, crossed);
      case 5 -> Examples.withTrends(model, clusters, false, rng);
      case 6 -> Examples.withTrends(model, clusters, true, rng);
      case 7 -> Examples.withTrends(model, crossed, false, rng);
      default ->
          Examples.absorbing(
              model,
              nested,
              clusters,
              Factor.cross(List.of(clusters, Examples.factor("other", ROWS, 2, rng))));
    };
  }

  @Property(seed = "1", tries = 40)
  void rowEstimatorsEqualThoseWithDummies(
      @ForAll long seed, @ForAll boolean weighted, @ForAll @IntRange(max = 7) int effects) {
    Rng rng = new Rng(seed);
    Model model =
        withEffects(
            Examples.regression(ROWS, weighted, rng),
            effects,
            Examples.factor("g", ROWS, 9, rng),
            rng);
    Literal literal = Literal.of(model);
    RealMatrix hat = literal.hat();
    double left = ROWS - Math.rint(hat.getTrace());
    RealMatrix bread = literal.solver().getSubMatrix(0, literal.size() - 1, 0, ROWS - 1);
    double variance = literal.residuals().dotProduct(literal.residuals()) / left;
    assertCovariance(
        bread.multiply(bread.transpose()).scalarMultiply(variance), run(model, Vcov.IID));
    Map<Vcov, DoubleUnaryOperator> factors =
        Map.of(
            Vcov.HC0,
            h -> 1,
            Vcov.HC1,
            h -> ROWS / left,
            Vcov.HC2,
            h -> 1 / (1 - h),
            Vcov.HC3,
            h -> 1 / (1 - h) / (1 - h));
    factors.forEach(
        (vcov, factor) -> {
          TestResult result = run(model, vcov);
          assertCovariance(
              literal.sandwich(
                  (i, j) ->
                      i == j && hat.getEntry(i, i) < 1 - 1e-9
                          ? factor.applyAsDouble(hat.getEntry(i, i))
                          : 0),
              result);
          assertEquals(left, degrees(result, 0));
        });
  }

  @Property(seed = "1", tries = 40)
  void clusteredEstimatorsFollowInclusionAndExclusion(
      @ForAll long seed,
      @ForAll boolean weighted,
      @ForAll boolean absorbs,
      @ForAll @IntRange(min = 1, max = 3) int ways) {
    Rng rng = new Rng(seed);
    List<Factor> ids =
        IntStream.range(0, ways).mapToObj(d -> Examples.factor("g" + d, ROWS, 7 - d, rng)).toList();
    Model plain =
        Examples.regression(ROWS, weighted, rng)
            .withDesign(Design.clustered(ids.toArray(Factor[]::new)));
    Model model =
        absorbs
            ? Examples.absorbing(plain, ids.get(0), Examples.factor("year", ROWS, 4, rng))
            : plain;
    Literal literal = Literal.of(model);
    double factor = (ROWS - 1.0) / (ROWS - (absorbs ? 2 + 4 : 3));
    RealMatrix zero = MatrixUtils.createRealMatrix(literal.size(), literal.size());
    RealMatrix[] all = {zero, zero};
    RealMatrix[] oneWay = {zero, zero};
    for (int subset = 1; subset < 1 << ways; subset++) {
      Factor crossed =
          Factor.cross(BitSet.valueOf(new long[] {subset}).stream().mapToObj(ids::get).toList());
      int[] codes = crossed.codes();
      double inflation = crossed.levels() / (crossed.levels() - 1.0);
      RealMatrix[] parts = {
        literal.sandwich((i, j) -> codes[i] == codes[j] ? factor * inflation : 0),
        IntStream.range(0, crossed.levels())
            .mapToObj(g -> literal.shiftSquared(row -> codes[row] == g))
            .reduce(zero, RealMatrix::add)
            .scalarMultiply(1 / inflation)
      };
      for (int k = 0; k < 2; k++) {
        all[k] = all[k].add(parts[k].scalarMultiply(Integer.bitCount(subset) % 2 == 1 ? 1 : -1));
        oneWay[k] = Integer.bitCount(subset) == 1 ? oneWay[k].add(parts[k]) : oneWay[k];
      }
    }
    assertCovariance(all[0], oneWay[0], run(model, Vcov.CLUSTER));
    assertCovariance(oneWay[0], run(model, Vcov.CLUSTER_SUM));
    assertCovariance(all[1], oneWay[1], run(model, Vcov.CR3));
    assertEquals(7 - ways, degrees(run(model, Vcov.CLUSTER), 0));
  }

  @Property(seed = "1", tries = 120)
  void bellMcCaffreyAndItsDegreesEqualTheDefinition(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int weighting,
      @ForAll @IntRange(max = 7) int effects,
      @ForAll boolean many) {
    Rng rng = new Rng(seed);
    Factor clusters = Examples.factor("g", ROWS, !many ? 4 : effects < 3 ? 30 : 10, rng);
    Model drawn =
        Examples.regression(ROWS, weighting > 0, rng).withDesign(Design.clustered(clusters));
    Model model =
        withEffects(
            weighting == 2
                ? drawn.withWeights(Vectors.gather(drawn.weights(), clusters.codes()))
                : drawn,
            effects,
            clusters,
            rng);
    Literal literal = Literal.of(model);
    RealMatrix roots = Literal.rootWeights(model);
    RealMatrix maker =
        MatrixUtils.createRealIdentityMatrix(ROWS)
            .subtract(MatrixUtils.inverse(roots).multiply(literal.hat()).multiply(roots));
    // For each cluster, the matrix that takes y to its adjusted share of the coefficients.
    List<RealMatrix> shares = new ArrayList<>();
    for (int g = 0; g < clusters.levels(); g++) {
      int[] rows = clusters.rowsByLevel().get(g);
      RealMatrix own = maker.getSubMatrix(rows, Vectors.sequence(ROWS));
      shares.add(
          literal
              .solver()
              .multiply(roots)
              .getSubMatrix(Vectors.sequence(literal.size()), rows)
              .multiply(Literal.power(own.multiply(own.transpose()), -0.5))
              .multiply(own));
    }
    RealMatrix y = MatrixUtils.createColumnRealMatrix(model.outcome());
    TestResult result = run(model, Vcov.CR2);
    assertCovariance(
        shares.stream()
            .map(share -> share.multiply(y))
            .map(s -> s.multiply(s.transpose()))
            .reduce(RealMatrix::add)
            .orElseThrow(),
        result);
    int x = literal.size() - 2;
    assertEquals(wishartDegrees(shares, x), degrees(result, 0), 1e-7);
    assertEquals(wishartDegrees(shares, x + 1), degrees(result, 1), 1e-7);
    TestResult joint =
        RobustTest.withDefaults()
            .with(Vcov.CR2)
            .withJoint(true)
            .test(model, Question.about("x", "z"), WORK);
    double expected = wishartDegrees(shares, x, x + 1) - 1;
    assertEquals(expected > 0 ? expected : Double.NaN, degrees(joint, 0), 1e-7);
  }

  private static double wishartDegrees(List<RealMatrix> shares, int... terms) {
    List<RealMatrix> tested =
        shares.stream().map(share -> share.getSubMatrix(terms, Vectors.sequence(ROWS))).toList();
    RealMatrix whiten =
        Literal.power(
            tested.stream()
                .map(s -> s.multiply(s.transpose()))
                .reduce(RealMatrix::add)
                .orElseThrow(),
            -0.5);
    double total = 0;
    for (RealMatrix g : tested) {
      for (RealMatrix h : tested) {
        RealMatrix p = whiten.multiply(g).multiply(h.transpose()).multiply(whiten);
        total += p.multiply(p).getTrace() + p.getTrace() * p.getTrace();
      }
    }
    return terms.length * (terms.length + 1) / total;
  }

  @Property(seed = "1", tries = 12)
  void theClusterJackknifeRefitsTrends(
      @ForAll long seed,
      @ForAll boolean weighted,
      @ForAll @IntRange(min = 5, max = 7) int effects) {
    Rng rng = new Rng(seed);
    Factor clusters = Examples.factor("g", ROWS, 8, rng);
    Model plain = Examples.regression(ROWS, weighted, rng).withDesign(Design.clustered(clusters));
    Model model = withEffects(plain, effects, clusters, rng);
    Literal literal = Literal.of(model);
    assertCovariance(
        IntStream.range(0, 8)
            .mapToObj(g -> literal.shiftSquared(row -> clusters.codes()[row] == g))
            .reduce(RealMatrix::add)
            .orElseThrow()
            .scalarMultiply(7 / 8.0),
        run(model, Vcov.CR3));
  }

  @Test
  void clusterDummiesAmongTheRegressorsChangeNoOtherTerm() {
    Rng rng = new Rng(1);
    Factor clusters = Examples.factor("g", ROWS, 12, rng);
    Model model = Examples.regression(ROWS, true, rng).withDesign(Design.clustered(clusters));
    Model dummies = model;
    for (int g = 1; g < clusters.levels(); g++) {
      int level = g;
      dummies = Examples.adding(dummies, "g" + g, row -> clusters.codes()[row] == level ? 1 : 0);
    }
    for (Vcov vcov : List.of(Vcov.HC2, Vcov.HC3, Vcov.CR2, Vcov.CR3)) {
      TestResult absorbed = run(Examples.absorbing(model, clusters), vcov);
      assertEquals(
          absorbed.rows().get(0).stdError(), run(dummies, vcov).rows().get(0).stdError(), 1e-10);
      assertEquals(
          absorbed.rows().get(0).pValue(), run(dummies, vcov).rows().get(0).pValue(), 1e-10);
    }
  }
}
