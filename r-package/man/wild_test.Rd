\name{wild_test}
\alias{wild_test}
\title{The wild cluster bootstrap}
\description{
Tests regression coefficients by the wild bootstrap-t with the null imposed, and inverts the test
for an interval. It is asymptotic in the number of clusters, and unreliable for a regressor that
varies in only a few of them. With instruments it is an Anderson-Rubin test.
}
\usage{
wild_test(formula, data, design = NULL, ..., terms = NULL, null = 0,
  conf_level = 0.95, alternative = "two-sided", weights = NULL, draws = 9999,
  distribution = "rademacher", bootstrap_by = NULL, seed = NULL,
  threads = NULL, progress = NULL, contrast = NULL)
}
\arguments{
\item{formula}{\argformula \arginstruments}
\item{data}{\argdata}
\item{design}{\code{\link{clustered}}, or \code{NULL} for independent rows.}
\item{\dots}{\argdots}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative}
\item{weights}{\argweights}
\item{draws}{How many bootstrap samples to draw. If there are no more combinations of bootstrap
  weights than this, each is used once.}
\item{distribution}{The bootstrap weights: \code{"rademacher"} (two points) or \code{"webb"} (six,
  for few clusters).}
\item{bootstrap_by}{The name of the column whose clusters each get one bootstrap weight. By default
  the design's column with the fewest clusters.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
\item{contrast}{\argcontrast}
}
\value{An \code{\link{ipt_result}}. Its standard errors are \code{\link{robust_test}}'s defaults.}
\references{
Cameron, Gelbach and Miller, \emph{Bootstrap-Based Improvements for Inference with Clustered Errors}.
}
\seealso{\code{\link{cluster_test}}}
\examples{
firms <- simulate_data("one_way", clusters = 12, effect = 0.3, seed = 1)
wild_test(y ~ x, firms, clustered("cluster"), seed = 1)
}
