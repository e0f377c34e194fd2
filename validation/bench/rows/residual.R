# The baseline is the same test in vectorised R, for the p-value alone. It stands in for the RRI
# package, which Debian does not carry.
set.seed(1)
firms <- simulate_data("one_way", clusters = 50, cluster_size = 100, seed = 1)
firms[c("z1", "z2", "z3")] <- rnorm(3 * nrow(firms))
model <- y ~ x + z1 + z2 + z3
draws <- 1999

vectorised <- function(invariance) {
  columns <- cbind(firms$y, model.matrix(model, firms))
  if (invariance == "permute") {
    columns <- (columns - (rowsum(columns, firms$cluster) / 100)[firms$cluster, ])[, -2]
  }
  x <- columns[, -1]
  tested <- colnames(x) == "x"
  w <- x %*% solve(crossprod(x))[, tested]
  e <- lm.fit(x[, !tested], columns[, 1])$residuals
  moved <- if (invariance == "permute") {
    replicate(draws, e[order(firms$cluster, runif(length(e)))])
  } else {
    e * matrix(sample(c(-1, 1), 50 * draws, replace = TRUE), 50)[firms$cluster, ]
  }
  gaps <- crossprod(w, moved) - sum(w * columns[, 1])
  min(1, 2 * (1 + min(sum(gaps >= 0), sum(gaps <= 0))) / (1 + draws))
}

speedups <- c(permute = 30, sign = 10)
for (invariance in names(speedups)) {
  bench_row(
    sprintf("residual_test, %s, 5,000 rows in 50 clusters, with its interval", invariance),
    function() {
      residual_test(model, firms, clustered("cluster"), terms = "x", invariance = invariance,
                    seed = 1)
    },
    "vectorised R", function() vectorised(invariance), at_most = 1 / speedups[[invariance]]
  )
}
