\name{compare_tests}
\alias{compare_tests}
\title{Several tests of one model}
\description{
Runs several tests and puts them in one table. Each gives what its own function would with the same
seed. One that cannot run has missing values, and says why in the column \code{reason} and in a note.
}
\usage{
compare_tests(formula, data, design = NULL, tests = NULL, ..., terms = NULL,
  null = 0, conf_level = 0.95, alternative = "two-sided", weights = NULL,
  seed = NULL, threads = NULL, progress = NULL)
}
\arguments{
\item{formula}{\argformula}
\item{data}{\argdata}
\item{design}{\argdesign}
\item{tests}{Names such as \code{c("cluster", "robust")}, or a list of labelled arguments such as
  \code{list(CR2 = list(test = "robust", vcov = "cr2"))}. By default all that suit the design and the
  model; \code{\link{cluster_test}} is then first in the print, and last in the tables.}
\item{\dots}{Each goes to every test that takes it, and \code{method} to those that have that method.
  One that none takes is an error.}
\item{terms}{\argterms}
\item{null}{\argnull}
\item{conf_level}{\argconflevel}
\item{alternative}{\argalternative}
\item{weights}{\argweights}
\item{seed}{\argseed}
\item{threads}{\argthreads}
\item{progress}{\argprogress}
}
\value{
An \code{\link{ipt_result}}. \code{tidy} has a row for each term and test, told apart by
\code{method}, and \code{glance} a row for each test.
}
\seealso{\code{\link{simulate_power}}}
\examples{
data <- simulate_data("two_way", seed = 1)
compare_tests(y ~ d + z_i + z_j, data, clustered("i", "j"), terms = "d", seed = 1)
}
