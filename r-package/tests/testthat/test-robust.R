panel <- local({
  set.seed(1)
  rows <- 300
  data <- data.frame(
    firm = sample(15, rows, TRUE), year = sample(8, rows, TRUE), product = sample(10, rows, TRUE),
    z = rnorm(rows), w = exp(rnorm(rows))
  )
  data$x <- rnorm(rows) + rnorm(15)[data$firm] + rnorm(8)[data$year]
  data$y <- 0.3 * data$x + rnorm(15)[data$firm] + rnorm(8)[data$year] + rnorm(rows, sd = data$w)
  data
})

# Runs a check with and without weights, on the model that lm fits.
with_each_weighting <- function(formula, check) {
  check(lm(formula, panel), NULL)
  check(do.call(lm, list(formula, panel, weights = panel$w)), "w")
}

expect_same_matrix <- function(fit, peer) {
  kept <- rownames(vcov(fit))
  expect_equal(vcov(fit), as.matrix(peer)[kept, kept], tolerance = 1e-9)
}

test_that("row estimators equal lm's and sandwich's, with fixed effects as with dummies", {
  skip_if_not_installed("sandwich")
  compare <- function(formula) {
    function(model, weights) {
      for (name in c("iid", "hc0", "hc1", "hc2", "hc3")) {
        fit <- robust_test(formula, panel, weights = weights, vcov = name)
        peer <- if (name == "iid") vcov(model) else sandwich::vcovHC(model, type = toupper(name))
        expect_same_matrix(fit, peer)
        expect_equal(glance(fit)$df, model$df.residual)
      }
    }
  }
  with_each_weighting(y ~ x + z, compare(y ~ x + z))
  with_each_weighting(y ~ x + z + factor(firm) + factor(year), compare(y ~ x + z | firm + year))
})

test_that("clustered estimators equal sandwich's in one to three ways", {
  skip_if_not_installed("sandwich")
  with_each_weighting(y ~ x + z, function(model, weights) {
    peer <- function(ids) sandwich::vcovCL(model, cluster = panel[ids], type = "HC1")
    for (ids in list("firm", c("firm", "year"), c("firm", "year", "product"))) {
      design <- do.call(clustered, as.list(ids))
      expect_same_matrix(robust_test(y ~ x + z, panel, design, weights = weights), peer(ids))
      expect_same_matrix(
        robust_test(y ~ x + z, panel, design, weights = weights, vcov = "cluster_sum"),
        Reduce(`+`, lapply(ids, peer))
      )
    }
  })
})

test_that("cr2 and its degrees of freedom equal clubSandwich's, with fixed effects too", {
  skip_if_not_installed("clubSandwich")
  compare <- function(formula) {
    function(model, weights) {
      peer <- clubSandwich::vcovCR(model, panel$firm, type = "CR2")
      tests <- clubSandwich::coef_test(model, peer, coefs = c("x", "z"))
      run <- function(...) {
        robust_test(formula, panel, clustered("firm"), weights = weights, vcov = "cr2", ...)
      }
      expect_same_matrix(run(), peer)
      expect_equal(tidy(run())$df, tests$df_Satt, tolerance = 1e-9)
      expect_equal(tidy(run())$p.value, tests$p_Satt, tolerance = 1e-9)
      joint <- clubSandwich::Wald_test(model, clubSandwich::constrain_zero(c("x", "z")), peer)
      expect_equal(
        unlist(tidy(run(joint = TRUE))[c("statistic", "df", "p.value")], use.names = FALSE),
        c(joint$Fstat, joint$df_denom, joint$p_val),
        tolerance = 1e-9
      )
    }
  }
  with_each_weighting(y ~ x + z, compare(y ~ x + z))
  with_each_weighting(y ~ x + z + factor(firm) + factor(year), compare(y ~ x + z | firm + year))
})

test_that("cr3 is clubSandwich's times (G - 1) / G", {
  skip_if_not_installed("clubSandwich")
  with_each_weighting(y ~ x + z + factor(year), function(model, weights) {
    expect_same_matrix(
      robust_test(y ~ x + z | year, panel, clustered("firm"), weights = weights, vcov = "cr3"),
      as.matrix(clubSandwich::vcovCR(model, panel$firm, type = "CR3")) * 14 / 15
    )
  })
})

test_that("coeftest takes the covariance and gives the same tests", {
  skip_if_not_installed("lmtest")
  fit <- robust_test(y ~ x + z, panel, clustered("firm"))
  table <- lmtest::coeftest(lm(y ~ x + z, panel), vcov(fit), df = glance(fit)$df)
  expect_equal(tidy(fit)$p.value, unname(table[-1, 4]))
  expect_equal(unname(confint(fit, level = 0.9)), unname(confint(table, level = 0.9)[-1, ]))
})

test_that("the gravity model has its known two-way standard errors", {
  fit <- robust_test(
    gravity_formula, real_data("log_of_gravity"), clustered("exporter", "importer"),
    terms = c("ldist", "border")
  )
  expect_equal(round(tidy(fit)$estimate, 6), c(-1.150570, -0.240943))
  expect_equal(round(tidy(fit)$std.error, 6), c(0.101729, 0.288751))
})

test_that("undirected node effects count as their dummies do", {
  pairs <- simulate_data("ordered_nodes", n = 12, k = 2, seed = 1)
  nodes <- outer(pairs$i, 1:12, "==") + outer(pairs$j, 1:12, "==")
  fit <- robust_test(y ~ d | i + j, pairs, dyadic("i", "j", directed = FALSE), vcov = "iid")
  expect_equal(vcov(fit)[["d", "d"]], vcov(lm(y ~ 0 + d + nodes, pairs))[["d", "d"]])
})

test_that("the result states the bandwidth and the degrees of freedom", {
  pairs <- simulate_data("ordered_nodes", k = 2, seed = 1)
  fit <- robust_test(y ~ d, pairs, dyadic("i", "j", order = 1:50))
  expect_equal(unlist(glance(fit)[c("df", "bandwidth")]), c(df = Inf, bandwidth = 4))
  expect_output(print(fit), "dn_jackknife.*Degrees of freedom: +Inf.*Bandwidth: +4")
})

test_that("bad input is an error that names the cause", {
  pairs <- simulate_data("ordered_nodes", n = 6, k = 2, seed = 1)
  expect_ipt_error(robust_test(y ~ d, pairs, dyadic("i", "j", order = 1:5)), "misses 1 node")
  expect_ipt_error(robust_test(y ~ d, pairs, dyadic("i", "j", order = c(1:6, 2))), "repeats")
  expect_ipt_error(robust_test(y ~ x, panel, clustered("firm"), vcov = "dyadic"), "dyadic\\(\\)")
  expect_ipt_error(robust_test(y ~ x, panel, vcov = "hc9"), "must be one of")
  expect_ipt_error(robust_test(y ~ x, panel[panel$firm == 1, ], clustered("firm")), "one cluster")
  expect_ipt_error(robust_test(y ~ x, panel, weights = "z"), "negative")
})

test_that("a negative variance warns and takes the sum of the one-way variances", {
  # Residuals that cancel within every row and column leave mostly the subtracted term.
  cells <- expand.grid(i = 1:4, j = 1:4)
  cells$y <- (-1)^(cells$i + cells$j) + cells$i / 100
  expect_warning(
    fit <- robust_test(y ~ 1, cells, clustered("i", "j")), "not positive",
    class = "ipt_warning"
  )
  summed <- robust_test(y ~ 1, cells, clustered("i", "j"), vcov = "cluster_sum")
  expect_equal(tidy(fit)$p.value, tidy(summed)$p.value)
  expect_gt(tidy(fit)$p.value, 0)
})
