random_networks <- function(nodes, directed = FALSE) {
  set.seed(1)
  draw <- function() {
    effects <- rnorm(nodes)
    values <- outer(effects, effects, "+") + rnorm(nodes^2)
    if (directed) values else values + t(values)
  }
  z <- draw()
  x <- draw() + z / 2
  list(y = draw() + x / 5 + z, x = x, z = z)
}

all_orders <- function(n) {
  grid <- as.matrix(expand.grid(rep(list(seq_len(n)), n)))
  grid[apply(grid, 1, anyDuplicated) == 0, ]
}

# Two estimates of one p-value, from these numbers of draws, agree within four standard errors.
expect_same_p <- function(ours, theirs, draws) {
  expect_lt(abs(ours - theirs), 4 * sqrt(ours * (1 - ours) * sum(1 / draws)) + 1 / min(draws))
}

test_that("coefficients and unstudentized p-values are those of sna::netlm", {
  skip_if_not_installed("sna")
  strategies <- c(covariate = "qapx", outcome = "qapy", covariate_residual = "qapspp")
  for (directed in c(FALSE, TRUE)) {
    data <- random_networks(12, directed)
    for (permute in names(strategies)) {
      peer <- sna::netlm(
        data$y, data[c("x", "z")], mode = if (directed) "digraph" else "graph",
        nullhyp = strategies[[permute]], test.statistic = "beta", reps = 500
      )
      fit <- qap_test(y ~ x + z, data, permute = permute, studentize = FALSE, draws = 9999)
      expect_equal(unname(coef(fit)), unname(peer$coefficients[-1]), tolerance = 1e-10)
      expect_same_p(tidy(fit)$p.value[1], peer$pgreqabs[2], c(9999, 500))
    }
  }
})

test_that("six nodes give the p-value of a full enumeration", {
  data <- random_networks(6)
  pairs <- lower.tri(data$y)
  slope <- function(order) {
    lm.fit(cbind(data$x[order, order][pairs], 1, data$z[pairs]), data$y[pairs])$coefficients[1]
  }
  expected <- mean(abs(apply(all_orders(6), 1, slope)) >= abs(slope(1:6)) - 1e-12)
  fit <- qap_test(y ~ x + z, data, terms = "x", studentize = FALSE)
  expect_equal(tidy(fit)$p.value, expected)
  expect_equal(glance(fit)$draws, 720)
})

test_that("an edge list, its matrices and relabelled matrices give one result", {
  for (directed in c(FALSE, TRUE)) {
    data <- lapply(random_networks(12, directed), `dimnames<-`, rep(list(month.name), 2))
    data$x[2, 5] <- data$x[5, 2] <- NA
    edges <- data.frame(i = month.name[row(data$y)], j = month.name[col(data$y)], lapply(data, c))
    edges <- edges[sample(which(directed | lower.tri(data$y))), ]
    shuffled <- lapply(data, function(values) values[sample(12), sample(12)])
    run <- function(...) tidy(suppressWarnings(qap_test(y ~ x + exp(z / 9), ..., seed = 1)))
    expect_identical(run(edges, dyadic("i", "j")), run(data))
    expect_identical(run(shuffled), run(data))
  }
})

test_that("node effects are their dummies", {
  data <- random_networks(8, directed = TRUE)
  run <- function(formula) tidy(qap_test(formula, data, terms = "x", seed = 1))
  expect_equal(run(y ~ x | from + to), run(y ~ x + from + to))
})

test_that("a saved result answers other nulls and levels", {
  data <- random_networks(12)
  saved <- unserialize(serialize(qap_test(y ~ x + z, data, seed = 1), NULL))
  other <- qap_test(y ~ x + z, data, null = 0.8, conf_level = 0.8, seed = 1)
  expect_equal(c(p_values(saved, 0.8)), tidy(other)$p.value)
  expect_equal(confint(saved, level = 0.8), confint(other))
  joint <- function(...) qap_test(y ~ x + z, data, joint = TRUE, seed = 1, ...)
  expect_equal(p_values(joint(), cbind(0.2, 0.9)), tidy(joint(null = c(0.2, 0.9)))$p.value)
})

test_that("the Mantel correlation and p-value are those of vegan::mantel", {
  skip_if_not_installed("vegan")
  for (nodes in c(6, 20)) {
    data <- lapply(random_networks(nodes), as.dist)
    for (correlation in c("pearson", "spearman")) {
      peer <- suppressMessages(vegan::mantel(data$y, data$x, correlation, permutations = 1999))
      ours <- tidy(mantel_test(data$y, data$x, FALSE, correlation, 9999, alternative = "greater"))
      expect_equal(ours$estimate, peer$statistic, tolerance = 1e-12)
      if (nodes == 6) expect_equal(ours$p.value, peer$signif)
      expect_same_p(ours$p.value, peer$signif, c(9999, 1999))
    }
  }
})

test_that("dist objects, matrices and data frames are aligned by label", {
  a <- dist(swiss["Fertility"])
  b <- dist(swiss["Agriculture"])
  run <- function(a, b) tidy(mantel_test(a, b, seed = 1))
  expect_identical(run(as.matrix(a), dist(swiss[47:1, "Agriculture", drop = FALSE])), run(a, b))
  expect_identical(run(a, as.data.frame(as.matrix(b))), run(a, b))
  expect_warning(unlabelled <- run(a, c(b)), "`b` has no labels", class = "ipt_warning")
  expect_identical(unlabelled, run(a, b))
})

test_that("bad matrices and edge lists are errors that name the culprit", {
  data <- lapply(random_networks(5), `dimnames<-`, rep(list(letters[1:5]), 2))
  with_x <- function(x) qap_test(y ~ x, list(y = data$y, x = x))
  expect_ipt_error(with_x(data$x[, -1]), "`x` must be a square matrix.*5 x 4")
  expect_ipt_error(with_x(data$x[-1, -1]), "\"a\" is only in `y`")
  expect_ipt_error(with_x(data$x * 0 + 2), "`x` is constant")
  expect_ipt_error(with_x(matrix("1", 5, 5)), "`x` must be a square matrix of numbers")
  expect_ipt_error(qap_test(y ~ x, unname(data)), "has no name")
  expect_ipt_error(qap_test(y ~ x, data, dyadic("i", "j")), "takes no `design`")
  expect_ipt_error(mantel_test(data$y, data$x * 0), "`b` is constant")
  edges <- simulate_data("qap_regression", seed = 1, nodes = 5)[c(1:10, 2), ]
  expect_ipt_error(qap_test(y ~ x, edges, dyadic("i", "j")), "\"1\" and \"3\".*listed twice")
})

test_that("the partial correlation is that of vegan::mantel.partial", {
  skip_if_not_installed("vegan")
  data <- lapply(random_networks(15), stats::as.dist)
  for (correlation in c("pearson", "spearman")) {
    peer <- vegan::mantel.partial(data$y, data$x, data$z, method = correlation, permutations = 0)
    fit <- suppressWarnings(
      mantel_test(data$y, data$x, correlation = correlation, controls = data$z, seed = 1)
    )
    expect_equal(unname(coef(fit)), peer$statistic, tolerance = 1e-12)
  }
})

test_that("controls in any form give the p-value of qap_test", {
  data <- random_networks(12)
  data$w <- data$z^2
  p_value <- function(fit) tidy(suppressWarnings(fit))$p.value
  partial <- function(controls) p_value(mantel_test(data$y, data$x, controls = controls, seed = 1))
  one <- p_value(qap_test(y ~ x + z, data, terms = "x", seed = 1))
  for (controls in list(data$z, as.dist(data$z)[seq_len(66)], list(data$z), list(a = data$z))) {
    expect_identical(partial(controls), one)
  }
  both <- p_value(qap_test(y ~ x + z + w, data, terms = "x", seed = 1))
  expect_identical(partial(data[c("z", "w")]), both)
  expect_error(partial("z"), "`controls` must be a square matrix", class = "ipt_error")
})

test_that("a triangle of zeros gets a warning", {
  data <- random_networks(12)
  data$x[upper.tri(data$x)] <- 0
  for (call in expression(mantel_test(data$y, data$x, seed = 1), qap_test(y ~ x, data, seed = 1))) {
    expect_match(capture_warnings(eval(call)), "One triangle of `(b|x)`", all = FALSE)
  }
})
