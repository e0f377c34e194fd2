countries <- dyadic("exporter", "importer")
gravity <- real_data("log_of_gravity")
if (!is.null(gravity)) {
  ours <- function(...) invariant_test(gravity_formula, gravity, countries, seed = 1, ...)
  clustered_errors <- function() {
    model <- lm(gravity_formula, gravity)
    sandwich::vcovCL(model, cluster = gravity[c("exporter", "importer")], type = "HC1")
  }
  label <- "invariant_test, gravity model, 14 terms with intervals"
  bench_row(label, ours, "lm + vcovCL", clustered_errors, at_most = 1)

  generator <- ours()$generators[[1]]
  columns <- model.matrix(gravity_formula, gravity)
  y <- log1p(gravity$trade)
  literal_p_value <- function(term) {
    x <- columns[, -term]
    rows <- seq_along(y)
    statistics <- matrix(0, 135, 2)
    for (k in 1:135) {
      rows <- generator[rows]
      left <- lm.fit(cbind(x, x[rows, ]), columns[, term])$residuals
      statistics[k, ] <- abs(crossprod(left, cbind(y, y[rows])))
    }
    (1 + sum(statistics[, 2] >= min(statistics[, 1]))) / 136
  }
  bench_row(
    label, ours, "lm.fit for each k and term", function() vapply(2:15, literal_p_value, 0),
    at_most = 1 / 400
  )
  bench_row(
    "invariant_test, gravity model, studentized", function() ours(studentize = TRUE),
    "lm + vcovCL", clustered_errors,
    at_most = 30
  )
}

set.seed(1)
many <- data.frame(x = rnorm(10000), y = rnorm(10000), g = factor(sample(100, 10000, TRUE)))
bench_row(
  "invariant_test, 10,000 rows, a tested factor of 100 levels",
  function() invariant_test(y ~ x + g, many, seed = 1),
  "one of its terms", function() invariant_test(y ~ x + g, many, terms = "g2", seed = 1),
  at_most = 5
)

trade <- simulate_data("two_way", seed = 1)
bench_row(
  "invariant_test, one term, 25 x 25 cells",
  function() invariant_test(y ~ d, trade, clustered("i", "j"), seed = 1),
  seconds = 0.01
)
