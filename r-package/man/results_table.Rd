\name{results_table}
\alias{results_table}
\alias{print.ipt_table}
\alias{knit_print.ipt_table}
\title{A table of results for a paper}
\description{
Sets results side by side: each estimate over its interval and p-value, then the rows, the clusters,
the fixed effects, the kind of regression if one is not plain OLS, and the test.
Names and labels are escaped, so they stay text in every format.
}
\usage{
results_table(fits, format = "text", terms = NULL, labels = NULL, digits = 3,
  stars = FALSE, file = NULL)
}
\arguments{
\item{fits}{A result, or a list of results whose names head the columns. A result of
  \code{\link{compare_tests}} takes a column for each test.}
\item{format}{\code{"text"}, \code{"markdown"}, \code{"latex"} (a \code{tabular} that needs the
  package booktabs) or \code{"html"}.}
\item{terms}{The terms to show, in this order. By default all; a result that then has no term in
  common with the others is an error.}
\item{labels}{Text to show in place of terms, outcomes and fixed effects, such as
  \code{c(ldist = "Log distance")}. Terms with one label share a row.}
\item{digits}{The number of decimals. A term that would show only zeros gets two significant digits.}
\item{stars}{Whether to mark p-values of at most 0.1, 0.05 and 0.01 with one to three stars.}
\item{file}{A path to write the table to, as UTF-8.}
}
\value{One string, which prints as the table. With \code{file} it is returned invisibly.}
\examples{
trade <- simulate_data("gravity", seed = 1, countries = 30)
design <- dyadic("exporter", "importer")
short <- robust_test(log_trade ~ log_distance, trade, design)
long <- robust_test(log_trade ~ log_distance + border | exporter + importer, trade, design)
results_table(list(short, long), labels = c(log_distance = "Log distance"), stars = TRUE)
results_table(list(Short = short, Long = long), "latex")
}
