array_of <- function(height, width) {
  data <- expand.grid(i = seq_len(height), j = seq_len(width))
  for (name in c("y", paste0("x", 1:10))) {
    data[[name]] <- rnorm(height)[data$i] + rnorm(width)[data$j] + rnorm(nrow(data))
  }
  data
}
formula <- reformulate(paste0("x", 1:10), "y")
set.seed(1)
data <- array_of(1000, 1000)
ours <- function() invariant_test(formula, data, clustered("i", "j"), seed = 1)
bench_row(
  "invariant_test, 1,000 x 1,000 cells, 10 regressors", ours, "lm", function() lm(formula, data),
  at_most = 2
)
for (sides in list(c(1000, 10000), c(3162, 3162))) {
  data <- array_of(sides[1], sides[2])
  label <- paste("the same on", paste(format(sides, big.mark = ",", trim = TRUE), collapse = " x "))
  bench_row(paste(label, "cells"), ours, "lm", function() lm(formula, data), at_most = 1)
}
