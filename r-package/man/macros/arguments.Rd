\newcommand{\argformula}{A formula such as \code{y ~ x + log(z) | fe1 + fe2^fe3}, with fixed effects after the bar, or a fitted model, such as one from \code{lm} or \code{fixest::feols}.}
\newcommand{\argdata}{A data frame, or a dbplyr table. From a table, \code{cluster_test}, \code{robust_test} and \code{wild_test} fetch only sums where they can, and the others up to a million rows. Rows with a missing value in a column used are dropped and counted.}
\newcommand{\argdesign}{How the rows hang together: \code{NULL} for independent rows, \code{\link{clustered}}, \code{\link{dyadic}}, or a cluster column as \code{"state"} or \code{~state}.}
\newcommand{\argdots}{Must be empty: the arguments after \code{design} are given by their full names.}
\newcommand{\argterms}{The coefficients to test. By default all but the intercept.}
\newcommand{\argnull}{The value under the null: one number, or one for each term.}
\newcommand{\argconflevel}{The level of the intervals.}
\newcommand{\argalternative}{\code{"two-sided"}, \code{"greater"} or \code{"less"}.}
\newcommand{\argweights}{The name of a column of weights, as in weighted least squares.}
\newcommand{\argseed}{A whole number. By default one is drawn from R's generator, so \code{set.seed} works.}
\newcommand{\argthreads}{How many threads to use; by default all cores. It never changes the result.}
\newcommand{\argprogress}{Whether to show a progress bar. By default long jobs show one in interactive use.}
\newcommand{\arginstruments}{Instruments follow the last bar, as in \code{y ~ x | fe | d ~ z}.}
\newcommand{\argcontrast}{Weights by coefficient name, such as \code{c(x1 = 1, x2 = -1)}, or a named list of such. Each weighted sum is tested, in place of \code{terms}.}
\newcommand{\argfamily}{\code{"gaussian"} for least squares, or \code{"poisson"} for Poisson pseudo-maximum likelihood.}
\newcommand{\argoffset}{The name of a column that enters the model with a coefficient of 1, like \code{offset()} in the formula.}
\newcommand{\argclusterdraws}{How many draws to make. By default 9,999 for signs and 1,999 for permutations (499 in large jobs).}
\newcommand{\argstrata}{The name of a column that is constant in each cluster. Clusters are permuted within its levels.}
\newcommand{\argstudentize}{Whether permutations divide by a cluster standard error, which guards against unequal variances.}
