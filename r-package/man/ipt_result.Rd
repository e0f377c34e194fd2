\name{ipt_result}
\alias{ipt_result}
\alias{tidy}
\alias{glance}
\alias{tidy.ipt_result}
\alias{glance.ipt_result}
\alias{as.data.frame.ipt_result}
\alias{coef.ipt_result}
\alias{confint.ipt_result}
\alias{nobs.ipt_result}
\alias{vcov.ipt_result}
\alias{print.ipt_result}
\alias{summary.ipt_result}
\alias{print.ipt_summary}
\title{The result of a test}
\description{
Every test returns this class. It holds plain R values, so it can be saved with \code{saveRDS} and
used in a later session. \code{tidy} and \code{glance} are the generics that broom uses.
}
\usage{
\method{tidy}{ipt_result}(x, conf.level = NULL, ...)

\method{glance}{ipt_result}(x, ...)

\method{confint}{ipt_result}(object, parm = NULL, level = object$conf_level, ...)

\method{coef}{ipt_result}(object, ...)

\method{nobs}{ipt_result}(object, ...)

\method{vcov}{ipt_result}(object, ...)

\method{summary}{ipt_result}(object, ...)
}
\arguments{
\item{x, object}{The result of a test.}
\item{conf.level, level}{The level of the intervals; by default the test's. Another needs no refit.}
\item{parm}{The names or positions of terms; by default all that were tested.}
\item{\dots}{The level may be spelled \code{level}, \code{conf.level} or \code{conf_level}. Anything
  else, such as the \code{conf.int} that modelsummary passes, is ignored.}
}
\value{
\code{tidy} gives a row for each term, with \code{term}, \code{estimate}, \code{std.error},
\code{statistic}, \code{p.value}, \code{conf.low}, \code{conf.high}, \code{method} and the test's own
columns. What does not apply is \code{NA}, and an unbounded end of an interval is infinite.
An Anderson-Rubin test adds \code{conf.set}, the confidence set as text, whose outer ends are
\code{conf.low} and \code{conf.high}.

\code{glance} gives one row, with \code{method}, \code{design}, \code{nobs} (the complete rows),
\code{nobs.used} (the rows that the test kept), \code{draws}, \code{min.p.value}, \code{seed} and
\code{guarantee}, and with instruments \code{first.stage.f}.

\code{confint} gives a matrix with a row for each term, \code{coef} the estimates of the tested terms
and \code{nobs} the number of complete rows. \code{vcov} gives the covariance matrix of
\code{\link{robust_test}}. \code{summary} prints the result with every column.

\code{x$notes} holds what you should know about the result, as sentences. After
\code{\link{invariant_test}}, \code{x$generators} holds the permutations that generate its group.
}
\seealso{\code{\link{results_table}}, \code{\link{p_values}}, \code{\link{plot.ipt_result}}}
\examples{
firms <- simulate_data("one_way", clusters = 12, effect = 0.3, seed = 1)
fit <- robust_test(y ~ x, firms, clustered("cluster"))
summary(fit)
tidy(fit)
glance(fit)
confint(fit, level = 0.9)
coef(fit)
nobs(fit)
vcov(fit)
}
