\name{residual_test}
\alias{residual_test}
\title{The residual randomization test}
\description{
Tests regression coefficients, or one weighted sum of them, by transforming the residuals in ways that
are assumed to leave the errors' distribution unchanged. The guarantee is asymptotic, finite-sample for
signs in a balanced design, and heuristic for \code{"reflect"} and \code{penalty}.
}
\usage{
residual_test(formula, data, design = NULL, ..., terms = NULL, null = 0,
  conf_level = 0.95, alternative = "two-sided", invariance = "permute",
  draws = 1999, contrast = NULL, order_by = NULL, segments = 6,
  penalty = NULL, seed = NULL, threads = NULL, progress = NULL)
}
\arguments{
\item{formula}{\argformula}
\item{data}{\argdata}
\item{design}{\argdesign}
\item{\dots}{\argdots}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative}
\item{invariance}{\code{"permute"} permutes all rows, the rows within one cluster column, or the
  clusters or nodes of a complete array. \code{"sign"} flips the signs of rows or of whole clusters.
  \code{"both"} does both. \code{"reflect"} flips stretches of one time series.}
\item{draws}{How many transformations to sample. A group with no more elements is enumerated.}
\item{contrast}{\argcontrast}
\item{order_by}{For \code{"reflect"}: the name of the column that puts the rows in time order.}
\item{segments}{For \code{"reflect"}: how many pieces lie between the first cut and the last.}
\item{penalty}{The ridge penalty of the form for more columns than rows, or \code{"cv"} to choose it.
  That form screens terms; its intervals are too narrow for those that the lasso keeps.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\details{
\code{"permute"} absorbs the effects of what it leaves in place, the clusters or \code{time}, so it
cannot test the intercept or a term that is constant within them. Rows that share a cell of an array
are averaged.
}
\value{
An \code{\link{ipt_result}}. Its table also has \code{reject_probability}, the chance that the
randomized test rejects; for \code{"reflect"}, \code{conclusive}; and with \code{penalty},
\code{p.bonferroni}, the p-value times the number of terms tested.
}
\references{
Toulis, \emph{Life After Bootstrap: Residual Randomization Inference in Regression Models}.
}
\seealso{\code{\link{balanced_clusters}}, \code{\link{invariant_test}}}
\examples{
firms <- simulate_data("one_way", clusters = 20, effect = 0.3, seed = 1)
residual_test(y ~ x, firms, clustered("cluster"), invariance = "sign", seed = 1)
}
