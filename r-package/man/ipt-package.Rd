\name{ipt-package}
\alias{ipt-package}
\alias{ipt}
\docType{package}
\title{Regression inference for clustered, dyadic and incomplete data}
\description{
Every test takes a formula or a fitted model, a data frame and a design (\code{\link{clustered}} or
\code{\link{dyadic}}), and returns an \code{\link{ipt_result}}. An argument that names a column
takes \code{"pop"} or \code{~pop}.
\describe{
\item{\code{\link{cluster_test}}}{Start here: one line after a regression, proved at twice the level.}
\item{\code{\link{event_study}}}{Effects by time since adoption.}
\item{\code{\link{invariant_test}}}{Permutations of clusters or nodes, valid in finite samples.}
\item{\code{\link{robust_test}}}{Robust, clustered and dyadic standard errors.}
\item{\code{\link{wild_test}}}{The wild cluster bootstrap.}
\item{\code{\link{residual_test}}}{Residual randomization.}
\item{\code{\link{qap_test}}, \code{\link{mantel_test}}}{Networks and distance matrices.}
\item{\code{\link{placebo_test}}}{A treatment given to a few large clusters.}
\item{\code{\link{compare_tests}}}{Several of these in one table.}
\item{\code{\link{results_table}}}{Results side by side, for a paper.}
}
}
\section{Errors and warnings}{
Errors have the class \code{ipt_error}. A note that changes how a result should be read is also
raised as a warning of class \code{ipt_warning}.
}
\section{Java}{
The computations run in Java, version 17 or newer, which starts at the first call and may use half
of the machine's memory. To choose another limit, set \code{options(java.parameters = "-Xmx8g")} or
the environment variable \env{IPT_JAVA_OPTIONS} before that call. Java does not survive a fork, so
use \code{parallel::makeCluster} in place of \code{mclapply}.
}
\examples{
panel <- simulate_data("panel", seed = 1, effect = 0.3)
cluster_test(lm(y ~ d + x1 + x2, panel), design = ~state, seed = 1)
tryCatch(cluster_test(y ~ tariff, panel), ipt_error = conditionMessage)
}
