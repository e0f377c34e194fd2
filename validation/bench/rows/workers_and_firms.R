# Ten years of each worker. A mover changes firm halfway: to any firm, or to the next in a chain.
employment <- function(rows, chain) {
  set.seed(1)
  workers <- rows / 10
  firms <- workers / 10
  first <- rep(seq_len(firms), each = 10)
  moves <- if (chain) seq_len(workers) %% 10 == 0 else runif(workers) < 0.15
  second <- if (chain) pmin(first + 1, firms) else sample(firms, workers, TRUE)
  worker <- rep(seq_len(workers), each = 10)
  firm <- ifelse(moves[worker] & rep(1:10, workers) > 5, second[worker], first[worker])
  draw <- function() rnorm(workers)[worker] + rnorm(firms)[firm] + rnorm(rows)
  data.frame(worker, firm, x = draw(), z = draw(), y = draw())
}

formula <- y ~ x + z | worker + firm
for (chain in c(FALSE, TRUE)) {
  links <- if (chain) "linked as a chain" else "with few movers"
  large <- employment(1e6, chain)
  small <- employment(1e5, chain)
  ours <- function(data) function() robust_test(formula, data, clustered("firm"))
  label <- paste("robust_test, a million rows of workers and firms,", links)
  bench_row(label, ours(large), "a tenth of the rows", ours(small), at_most = 15)
  if (requireNamespace("fixest", quietly = TRUE)) {
    peer <- function() fixest::feols(formula, large, cluster = ~firm, nthreads = 2, notes = FALSE)
    bench_row(label, ours(large), "fixest::feols", peer, at_most = 1)
  } else {
    message("Skipped: fixest is not installed")
  }
}
