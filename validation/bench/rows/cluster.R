clustered_errors <- function(formula, data, ids) {
  function() sandwich::vcovCL(lm(formula, data), cluster = data[ids], type = "HC1")
}

guns <- real_data("guns")
if (!is.null(guns)) {
  formula <- log(violent) ~ law + log(income) + density + afam | state + year
  dummies <- log(violent) ~ law + log(income) + density + afam + factor(state) + factor(year)
  states <- clustered("state", time = "year")
  bench_row(
    "cluster_test, signs, guns, 4 terms, 9,999 draws",
    function() cluster_test(formula, guns, states, method = "sign", seed = 1),
    "lm with dummies + vcovCL", clustered_errors(dummies, guns, "state"),
    at_most = 5
  )
  three <- transform(guns, law = as.integer(state %in% unique(state)[1:3] & year >= 1988))
  bench_row(
    "cluster_test, permutations, guns with three treated states, 1,999 draws",
    function() cluster_test(formula, three, states, method = "permute", seed = 1),
    "lm with dummies + vcovCL", clustered_errors(dummies, three, "state"),
    at_most = 15
  )
}

gravity <- real_data("log_of_gravity")
if (!is.null(gravity)) {
  bench_row(
    "cluster_test, permutations, gravity model, 14 terms, 1,999 draws",
    function() cluster_test(gravity_formula, gravity, dyadic("exporter", "importer"), seed = 1),
    "lm + vcovCL", clustered_errors(gravity_formula, gravity, c("exporter", "importer")),
    at_most = 60
  )
}

rows_in_clusters <- function(rows) {
  data <- data.frame(cluster = sample(1000, rows, TRUE))
  for (name in c("y", paste0("x", 1:10))) data[[name]] <- rnorm(1000)[data$cluster] + rnorm(rows)
  data
}
set.seed(1)
formula <- reformulate(paste0("x", 1:10), "y")
ours <- function(data, method) {
  function() cluster_test(formula, data, "cluster", method = method, seed = 1)
}
for (rows in c(1e6, 1e7)) {
  data <- rows_in_clusters(rows)
  bench_row(
    sprintf("cluster_test, signs, %g million rows, 10 regressors, 1,000 clusters", rows / 1e6),
    ours(data, "sign"), "lm", function() lm(formula, data),
    at_most = 1
  )
}
bench_row(
  "cluster_test, permutations, 100,000 rows, 10 regressors, 1,000 clusters",
  ours(data[1:1e5, ], "permute"), "a tenth of the rows", ours(data[1:1e4, ], "permute"),
  at_most = 15
)
