\name{cluster_test}
\alias{cluster_test}
\title{The cluster randomization test}
\description{
Tests regression coefficients and gives intervals that hold up with few or unequal clusters. For each
term it chooses among sign flips, permutations, both, and the jackknife, from the regressors and ids
alone, and says what it chose. For signs and permutations the chance of a false rejection is proved
to be at most twice the level in finite samples, and is usually near the level itself.
}
\usage{
cluster_test(formula, data, design = NULL, ..., terms = NULL, null = 0,
  conf_level = 0.95, alternative = "two-sided", weights = NULL,
  contrast = NULL, family = "gaussian", offset = NULL, method = "auto",
  draws = NULL, strata = NULL, studentize = TRUE, joint = FALSE,
  seed = NULL, threads = NULL, progress = NULL)
}
\arguments{
\item{formula}{\argformula \arginstruments}
\item{data}{\argdata}
\item{design}{\argdesign A fitted model's own clusters are the default.}
\item{\dots}{\argdots}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative}
\item{weights}{\argweights}
\item{contrast}{\argcontrast}
\item{family}{\argfamily}
\item{offset}{\argoffset}
\item{method}{\code{"sign"} assumes independent clusters with symmetric errors, \code{"permute"}
  exchangeable clusters, and \code{"both"} either of these. \code{"jackknife"} is asymptotic.
  \code{"auto"} chooses for each term. \code{"sign"} and \code{"both"} are refused for crossed
  clusters and pairs.}
\item{draws}{\argclusterdraws}
\item{strata}{\argstrata}
\item{studentize}{\argstudentize}
\item{joint}{Whether to test all of \code{terms} at once.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\details{
Of nested cluster columns the coarser is the cluster, and its parts move whole. With fewer than six
clusters that carry a term, permutations take them to be like the others, and a warning says so.

With instruments it is an Anderson-Rubin test, which is valid however weak they are. Its confidence
set can then be two rays, the whole line or empty. A one-sided test follows the estimated sign of the
first stage.

For Poisson regression every guarantee is asymptotic, and pairs get the jackknife. Signs are asymptotic
too if the fixed effects that cross the clusters have over 300 levels.
}
\value{An \code{\link{ipt_result}}. Its table names each term's \code{method}, and also has
\code{p.error}, the Monte Carlo standard error of the p-value, and \code{effective.clusters}, about
how many clusters carry the term.}
\references{
Guan, \emph{A Conformal Test of Linear Models via Permutation-Augmented Regressions}.

Guo, Toulis and Wang, \emph{Permutation Inference under Multi-way Clustering and Missing Data}.
}
\seealso{\code{\link{event_study}}, \code{\link{invariant_test}}}
\examples{
panel <- simulate_data("panel", seed = 1, effect = 0.3)
cluster_test(lm(y ~ d + x1 + x2, panel), design = ~state, seed = 1)
cluster_test(y ~ d + x1 + x2 | state + year, panel, ~state, terms = "d", seed = 1)
}
