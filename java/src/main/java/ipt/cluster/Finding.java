package ipt.cluster;

import ipt.inference.TermResult;

/**
 * One row of a result, with what its notes are written from.
 *
 * @param row the row
 * @param choice its method
 * @param guarantee what holds for it
 * @param draws the draws of the method that gave the p-value; 0 for the jackknife
 * @param error the p-value's Monte Carlo standard error
 * @param limit the method whose least p-value is the greater; null for the jackknife
 */
record Finding(
    TermResult row,
    Choice choice,
    Promise guarantee,
    int draws,
    double error,
    Verdicts.Tally limit) {}
