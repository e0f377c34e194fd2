package ipt.regression;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Sparse Gaussian elimination, modulo a large prime, of equations that set a weighted sum of
 * unknowns to zero. Each independent equation expresses its highest unknown in lower ones, and an
 * expression is brought up to date only when it is next used.
 */
final class ModularEchelon {
  private static final int PRIME = 2_147_483_629;

  /** For each unknown that is not free, its terms: an unknown and a coefficient in one long. */
  private final long[][] expressions;

  private final int[] sums;
  private final boolean[] isListed;
  private final int[] listed;
  private final int[] pending;
  private int listedCount;
  private int rank;
  private long steps;
  private long storedTerms;

  ModularEchelon(int unknowns) {
    expressions = new long[unknowns][];
    sums = new int[unknowns];
    isListed = new boolean[unknowns];
    listed = new int[unknowns];
    pending = new int[unknowns];
  }

  int rank() {
    return rank;
  }

  long steps() {
    return steps;
  }

  long storedTerms() {
    return storedTerms;
  }

  /** Adds the equation that these unknowns, each times its factor, sum to zero. */
  void add(int[] unknowns, double[] factors) {
    for (int unknown : unknowns) {
      refresh(unknown);
    }
    for (int i = 0; i < unknowns.length; i++) {
      substitute(unknowns[i], residue(factors[i]));
    }
    long[] terms = collect();
    if (terms.length == 0) {
      return;
    }
    Arrays.sort(terms);
    long pivot = terms[terms.length - 1];
    long factor = PRIME - inverse(coefficient(pivot));
    long[] expression = new long[terms.length - 1];
    for (int i = 0; i < expression.length; i++) {
      expression[i] = term(unknown(terms[i]), coefficient(terms[i]) * factor % PRIME);
    }
    expressions[unknown(pivot)] = expression;
    storedTerms += expression.length;
    rank++;
  }

  /** Rewrites an expression in free unknowns only. Chains can be too long for recursion. */
  private void refresh(int root) {
    int depth = 0;
    if (firstBound(root) >= 0) {
      pending[depth++] = root;
    }
    while (depth > 0) {
      long[] terms = expressions[pending[depth - 1]];
      int stale = firstStale(terms);
      if (stale >= 0) {
        pending[depth++] = stale;
        continue;
      }
      for (long term : terms) {
        substitute(unknown(term), coefficient(term));
      }
      long[] fresh = collect();
      storedTerms += fresh.length - terms.length;
      expressions[pending[--depth]] = fresh;
    }
  }

  private int firstStale(long[] terms) {
    for (long term : terms) {
      if (firstBound(unknown(term)) >= 0) {
        return unknown(term);
      }
    }
    return -1;
  }

  /** Finds an unknown in this one's expression that is no longer free, or gives -1. */
  private int firstBound(int unknown) {
    steps++;
    if (expressions[unknown] != null) {
      for (long term : expressions[unknown]) {
        steps++;
        if (expressions[unknown(term)] != null) {
          return unknown(term);
        }
      }
    }
    return -1;
  }

  private void substitute(int unknown, long factor) {
    if (expressions[unknown] == null) {
      accumulate(unknown, factor);
      return;
    }
    for (long term : expressions[unknown]) {
      accumulate(unknown(term), factor * coefficient(term));
    }
  }

  private void accumulate(int unknown, long amount) {
    steps++;
    if (!isListed[unknown]) {
      isListed[unknown] = true;
      listed[listedCount++] = unknown;
    }
    sums[unknown] = (int) ((sums[unknown] + amount) % PRIME);
  }

  /** Returns the accumulated terms that did not cancel, and clears them. */
  private long[] collect() {
    int count = 0;
    for (int i = 0; i < listedCount; i++) {
      isListed[listed[i]] = false;
      if (sums[listed[i]] != 0) {
        listed[count++] = listed[i];
      }
    }
    listedCount = 0;
    long[] terms = new long[count];
    for (int i = 0; i < count; i++) {
      terms[i] = term(listed[i], sums[listed[i]]);
      sums[listed[i]] = 0;
    }
    return terms;
  }

  /** A double is a whole number times a power of two, so it has an exact residue. */
  private static long residue(double value) {
    if (value == (long) value && Math.abs(value) < 0x1p53) {
      return Math.floorMod((long) value, PRIME);
    }
    int exponent = Math.getExponent(value) - 52;
    long residue = Math.floorMod((long) Math.scalb(value, -exponent), PRIME);
    long base = exponent < 0 ? (PRIME + 1L) / 2 : 2;
    for (int left = Math.abs(exponent); left > 0; left >>= 1) {
      residue = (left & 1) == 0 ? residue : residue * base % PRIME;
      base = base * base % PRIME;
    }
    return residue;
  }

  private static long inverse(long value) {
    return value == 1 || value == PRIME - 1
        ? value
        : BigInteger.valueOf(value).modInverse(BigInteger.valueOf(PRIME)).longValue();
  }

  private static long term(int unknown, long coefficient) {
    return (long) unknown << Integer.SIZE | coefficient;
  }

  private static int unknown(long term) {
    return (int) (term >>> Integer.SIZE);
  }

  private static long coefficient(long term) {
    return (int) term;
  }
}
