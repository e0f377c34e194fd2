\name{simulate_power}
\alias{simulate_power}
\title{Size and power on your own regressors}
\description{
Keeps your regressors, design and fitted values, moves one coefficient to the null plus an effect,
draws new errors many times, and counts how often each test rejects.
}
\usage{
simulate_power(formula, data, design = NULL, term = NULL, effects = NULL, ...,
  tests = NULL, replications = 1000, errors = "normal", cluster_share = NULL,
  serial_correlation = NULL, heteroskedasticity = 0, error_sd = NULL,
  null = 0, conf_level = 0.95, alternative = "two-sided", weights = NULL,
  seed = NULL, threads = NULL, progress = NULL)
}
\arguments{
\item{formula}{\argformula}
\item{data}{\argdata}
\item{design}{\argdesign}
\item{term}{The coefficient to test. It may be left out if there is only one.}
\item{effects}{Distances of the true coefficient from the null; 0 gives the size. By default 0 and
  four steps of about one standard deviation of the estimate.}
\item{\dots}{Each goes to every test that takes it. One that none takes is an error.}
\item{tests}{As in \code{\link{compare_tests}}. By default \code{"invariant"}, \code{"robust"} and,
  with at most one cluster column and 10,000 rows, \code{"cluster"} with few draws (199 at 95\%).}
\item{replications}{How many outcomes to draw at each effect.}
\item{errors}{The distribution of the shocks: \code{"normal"}, \code{"t3"} or \code{"cauchy"}.}
\item{cluster_share}{The share of the variance that comes from shocks to clusters or nodes. By
  default 0.5 where the design has any.}
\item{serial_correlation}{The AR(1) coefficient of the shocks along the first \code{time} column.
  By default 0.8 where there is one.}
\item{heteroskedasticity}{\eqn{\gamma}, where the errors' spread is \eqn{1 + \gamma |z|} and \eqn{z}
  is the standardised term.}
\item{error_sd}{The errors' standard deviation. By default what leaves residuals as large as your
  model's.}
\item{null}{The value under the null.}
\item{conf_level}{A test rejects where its p-value is at most \code{1 - conf_level}.}
\item{alternative}{\argalternative}
\item{weights}{The name of a column of weights for the tests. It does not change the errors'
  variances.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\value{An \code{\link{ipt_power}}.}
\seealso{\code{\link{simulate_study}}}
\examples{
panel <- simulate_data("panel", seed = 1, states = 10)
power <- simulate_power(y ~ d + x1 + x2 | state + year, panel,
                        clustered("state", time = "year"), "d", replications = 200, seed = 1)
power
plot(power)
}
