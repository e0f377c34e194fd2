\name{plot.ipt_result}
\alias{plot.ipt_result}
\alias{autoplot.ipt_result}
\title{Plot the result of a test}
\description{
\code{plot} draws with base graphics. \code{ggplot2::autoplot} returns the same picture as a ggplot.
}
\usage{
\method{plot}{ipt_result}(x, type = "estimates", term = NULL, ...)

\method{autoplot}{ipt_result}(object, type = "estimates", term = NULL, ...)
}
\arguments{
\item{x, object}{The result of a test.}
\item{type}{\code{"estimates"} with their intervals, in which an arrow marks an unbounded end;
  \code{"p_values"} at every null; or the observed \code{"cells"} of \code{\link{invariant_test}},
  with the kept ones marked. The estimates of \code{\link{event_study}}, and of \code{i()} over
  numbers, run along that axis, with the reference as an open circle; \code{"terms"} gives each a
  line. With instruments every piece of a confidence set is drawn, and a cross marks an empty one.}
\item{term}{The term or terms to show; by default all.}
\item{\dots}{Ignored.}
}
\value{\code{plot} returns \code{x}, invisibly. \code{autoplot} returns a ggplot.}
\examples{
trade <- simulate_data("gravity", seed = 1, countries = 30)
fit <- robust_test(log_trade ~ log_distance + border, trade, dyadic("exporter", "importer"))
plot(fit)
plot(fit, type = "p_values", term = "border")
if (requireNamespace("ggplot2", quietly = TRUE)) ggplot2::autoplot(fit)
}
