\name{robust_test}
\alias{robust_test}
\title{Robust, clustered and dyadic standard errors}
\description{
Tests regression coefficients with a sandwich covariance for independent rows, clusters in any
number of ways, pairs of nodes, or pairs whose nodes have an order. The tests are asymptotic.
}
\usage{
robust_test(formula, data, design = NULL, ..., terms = NULL, null = 0,
  conf_level = 0.95, alternative = "two-sided", weights = NULL, vcov = NULL,
  bandwidth = NULL, correct = TRUE, joint = FALSE, threads = NULL,
  progress = NULL, contrast = NULL, family = "gaussian", offset = NULL)
}
\arguments{
\item{formula}{\argformula \arginstruments}
\item{data}{\argdata}
\item{design}{\argdesign}
\item{\dots}{\argdots}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative}
\item{weights}{\argweights}
\item{vcov}{The estimator. With any design: \code{"iid"}, or \code{"hc0"} to \code{"hc3"}. With
  clusters: \code{"cluster"}, \code{"cluster_sum"}, \code{"cr2"} (one column) or \code{"cr3"}. With
  pairs: \code{"dyadic"}, \code{"dyadic_jackknife"}, and given \code{order}, \code{"dn"}, \code{"dn_hac"} or
  \code{"dn_jackknife"}. The default is \code{"hc1"}, \code{"cluster"}, \code{"dyadic"} or
  \code{"dn_jackknife"}, by the design; for Poisson regression it is a jackknife.}
\item{bandwidth}{For the \code{dn} forms, the distance in \code{order} at which dependence is taken
  to end. By default it is chosen from the data.}
\item{correct}{Whether \code{"dn_hac"} and \code{"dn_jackknife"} subtract the pairs that they count
  twice.}
\item{joint}{Whether to test all of \code{terms} at once, with an F statistic.}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
\item{contrast}{\argcontrast}
\item{family}{\argfamily}
\item{offset}{\argoffset}
}
\details{
A variance that is not positive is replaced by the form with nothing subtracted, with a warning.
A term whose variance is zero or does not exist has missing results, also with a warning.
}
\value{An \code{\link{ipt_result}}, whose tables also have the columns \code{df} (infinite for the
normal distribution) and \code{bandwidth}. \code{vcov} gives the covariance of all coefficients.}
\references{
Cameron, Gelbach and Miller, \emph{Robust Inference with Multiway Clustering}.

Hounyo, Lin and Song, \emph{Robust Inference for Dyadic Data with Dependent Ordered Nodes}.
}
\seealso{\code{\link{cluster_test}}, \code{\link{wild_test}} and \code{\link{invariant_test}}, for few clusters.}
\examples{
pairs <- simulate_data("ordered_nodes", k = 3, seed = 1)
robust_test(y ~ x1 + d, pairs, dyadic("i", "j"), null = 1)
fit <- robust_test(y ~ x1 + d, pairs, dyadic("i", "j", order = 1:50), null = 1)
fit
vcov(fit)
}
