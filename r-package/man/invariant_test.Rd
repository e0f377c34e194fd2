\name{invariant_test}
\alias{invariant_test}
\title{The invariant permutation test}
\description{
Tests regression coefficients and gives intervals that are valid in finite samples, if the errors'
joint distribution does not change when clusters are relabelled.
}
\usage{
invariant_test(formula, data, design = NULL, ..., terms = NULL, null = 0,
  conf_level = 0.95, weights = NULL, method = "minorized",
  permutations = NULL, permute = "clusters", missing = "orbits",
  cell_size = NULL, studentize = NULL, joint = FALSE, repeats = 1,
  generators = NULL, seed = NULL, threads = NULL, progress = NULL,
  contrast = NULL)
}
\arguments{
\item{formula}{\argformula \arginstruments}
\item{data}{\argdata}
\item{design}{\argdesign}
\item{\dots}{\argdots}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{weights}{\argweights}
\item{method}{\code{"minorized"} is the paper's test, which is conservative. \code{"exact"} has
  a known size: the level, rounded down to a multiple of the smallest p-value.
  \code{"paired"} is more powerful, with a guarantee at twice the level.}
\item{permutations}{How many permutations to compare with; the group has one more element. By
  default it is chosen from the design.}
\item{permute}{\code{"clusters"} relabels clusters and leaves in place a column that looks like
  periods, \code{"all"} permutes that too, and \code{"within"} permutes the rows of each cell.}
\item{missing}{How to treat absent cells: \code{"orbits"} keeps the most rows; \code{"blocks"} and
  \code{"largest_block"} are the paper's fully observed blocks.}
\item{cell_size}{How many rows to keep in each cell, or \code{"auto"} for as many as can be matched.}
\item{studentize}{Whether to divide by a cluster standard error, which guards against unequal
  variances. By default only with weights.}
\item{joint}{Whether to test all of \code{terms} at once.}
\item{repeats}{How many groups to draw. The p-value is their median.}
\item{generators}{A list of one or two permutations of the rows, such as \code{fit$generators}, to
  use in place of the design's group.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
\item{contrast}{\argcontrast}
}
\value{An \code{\link{ipt_result}}. Its \code{estimate} is from the rows that the test kept, and
\code{estimate.all} from all rows. With instruments the test is an Anderson-Rubin test.}
\references{
Guo, Toulis and Wang, \emph{Permutation Inference under Multi-way Clustering and Missing Data}.
}
\seealso{\code{\link{cluster_test}}, which has more power and a proof at twice the level.}
\examples{
trade <- simulate_data("gravity", seed = 1)
invariant_test(log_trade ~ log_gdp_exporter + log_gdp_importer + log_distance + border,
               trade, dyadic("exporter", "importer"), seed = 1)
}
