\name{p_values}
\alias{p_values}
\title{P-values at other nulls}
\description{
Gives the p-values that a test would have given at other nulls, from its result alone.
}
\usage{
p_values(fit, null, term = NULL)
}
\arguments{
\item{fit}{The result of a test.}
\item{null}{The nulls. For a joint test, a matrix with a row for each null and a column for each term.
  Columns or entries that are named after terms are matched by name.}
\item{term}{The term or terms; by default all.}
}
\value{A vector with a p-value for each null, or for several terms a matrix with a column each.}
\examples{
trade <- simulate_data("gravity", seed = 1, countries = 30)
design <- dyadic("exporter", "importer")
fit <- robust_test(log_trade ~ log_distance + border, trade, design)
p_values(fit, c(-1.5, -1, 0), term = "log_distance")

joint <- robust_test(log_trade ~ log_distance + border, trade, design, joint = TRUE)
p_values(joint, expand.grid(log_distance = c(-1.5, -1), border = c(0, 0.5)))
}
