\name{event_study}
\alias{event_study}
\title{An event study}
\description{
Estimates the effects of a treatment by time since its adoption, with unit and period effects. It
also gives their average and a joint test of the leads. Every p-value and interval comes from
\code{\link{cluster_test}}.
}
\usage{
event_study(formula, data, unit, time, start, design = NULL, ...,
  estimator = "sun_abraham", window = NULL, reference = -1, weights = NULL,
  terms = NULL, conf_level = 0.95, method = "auto", draws = NULL,
  strata = NULL, studentize = TRUE, seed = NULL, threads = NULL,
  progress = NULL)
}
\arguments{
\item{formula}{The outcome and any controls, such as \code{y ~ 1} or \code{y ~ log(income)}.}
\item{data}{\argdata}
\item{unit, time}{The names of the columns that hold the units and the periods.}
\item{start}{The name of the column with each unit's first treated period, missing if never.}
\item{design}{By default \code{clustered(unit, time = time)}.}
\item{\dots}{\code{null} and \code{alternative}, as in \code{\link{cluster_test}}.}
\item{estimator}{\code{"sun_abraham"} averages each cohort's own effects. \code{"twfe"} has one
  dummy for each time since adoption, and is biased if effects differ between cohorts.}
\item{window}{The first and last time since adoption, such as \code{c(-4, 5)}. \code{"twfe"} bins
  the times beyond them, and \code{"sun_abraham"} leaves them out of the table and of the leads.}
\item{reference}{The time since adoption that the others are compared with. It must be negative, and
  every cohort must have it.}
\item{weights}{\argweights}
\item{terms}{The rows to test, such as \code{"average"} or \code{"leads"}. By default all.}
\item{conf_level}{\argconflevel}
\item{method}{As in \code{\link{cluster_test}}.}
\item{draws}{\argclusterdraws}
\item{strata}{\argstrata}
\item{studentize}{\argstudentize}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\details{
The proof gives twice the level, for each row on its own. Beside the assumption of the row's method it
needs parallel trends, and an effect that depends only on the time since adoption; for Sun and
Abraham's \code{average}, one effect at all times. A cohort with no row before its adoption is dropped,
with a warning. A period in which every unit is treated is an error.
}
\value{An \code{\link{ipt_result}} with the rows \code{time::-2}, \code{time::0} and so on, then
\code{average}, and \code{leads}, which has only a p-value. \code{plot} draws the effects over time.}
\references{
Sun and Abraham, \emph{Estimating Dynamic Treatment Effects in Event Studies with Heterogeneous
Treatment Effects}.
}
\seealso{\code{\link{results_table}}, \code{\link{plot.ipt_result}}}
\examples{
set.seed(1)
panel <- expand.grid(state = 1:45, year = 2001:2008)
panel$law <- c(2004, 2006, NA)[panel$state \%\% 3 + 1]
panel$y <- rnorm(360) + (!is.na(panel$law) & panel$year >= panel$law)
fit <- event_study(y ~ 1, panel, "state", "year", "law", window = c(-3, 2), seed = 1)
fit
plot(fit)
}
