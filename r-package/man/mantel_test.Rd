\name{mantel_test}
\alias{mantel_test}
\title{The Mantel test of two matrices}
\description{
Tests the correlation of two matrices by permuting the rows and columns of one together. It is exact
if they are independent. Studentized, it is also valid in large networks if they are merely
uncorrelated. With \code{controls} it is the partial Mantel test.
}
\usage{
mantel_test(a, b, studentize = TRUE, correlation = "pearson", draws = 999,
  controls = NULL, ..., null = 0, conf_level = 0.95, alternative = "two-sided",
  seed = NULL, threads = NULL, progress = NULL)
}
\arguments{
\item{a, b}{Square matrices, \code{dist} objects, or vectors in the order of a \code{dist}. They are
  aligned by their labels. The diagonal is ignored, and so is a pair that is missing in any matrix.
  A triangle of zeros is read as values, with a warning.}
\item{studentize}{Whether to divide the correlation by its standard error in every draw.}
\item{correlation}{\code{"pearson"} or \code{"spearman"}.}
\item{draws}{How many permutations to draw. If the nodes have no more orders, all are used.}
\item{controls}{A matrix like \code{a}, or a list of them, for the partial Mantel test. The estimate
  is then the partial correlation, and the p-value that of \code{b} in \code{\link{qap_test}} of
  \code{a} on \code{b} and the controls.}
\item{\dots}{Must be empty: the arguments after \code{controls} are given by their full names.}
\item{null}{The correlation under the null.}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative{} The test of \code{vegan::mantel} is \code{"greater"}.}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\value{An \code{\link{ipt_result}} whose estimate is the correlation. Its table has the further column
  \code{p.chisq}, the asymptotic p-value. The interval is the normal one from the standard error.}
\references{
Shi and Ding, \emph{Asymptotic theory for the quadratic assignment procedure}.
}
\seealso{\code{\link{qap_test}} for the coefficients of a regression on matrices.}
\examples{
mantel_test(dist(swiss$Fertility), dist(swiss$Examination), seed = 1)
mantel_test(dist(swiss$Fertility), dist(swiss$Examination), controls = dist(swiss$Education),
  seed = 1)
}
