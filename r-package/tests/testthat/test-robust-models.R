# robust_test and wild_test beyond plain least squares: instruments, Poisson, trends and contrasts.

cigarettes <- function() {
  within(real_data("cigarettes"), {
    lpacks <- log(packs)
    lprice <- log(price / cpi)
    lincome <- log(income / population / cpi)
    sales <- (taxs - tax) / cpi
    excise <- tax / cpi
  })
}

expect_same_errors <- function(fit, model, covariance = vcov(model)) {
  table <- tidy(fit)
  places <- match(table$term, sub("^fit_", "", names(coef(model))))
  ones <- rep(1, nrow(table))
  expect_equal(table$estimate / unname(coef(model))[places], ones, tolerance = 1e-6)
  expect_equal(table$std.error / unname(sqrt(diag(covariance)))[places], ones, tolerance = 1e-6)
}

test_that("two-stage least squares equals AER's with sandwich", {
  skip_if_not_installed("AER")
  data <- cigarettes()
  data$one <- 1
  for (weights in c("one", "population")) {
    data$w <- data[[weights]]
    model <- AER::ivreg(lpacks ~ lprice + lincome | lincome + sales + excise,
                        data = data, weights = w)
    run <- function(...) {
      robust_test(lpacks ~ lincome | lprice ~ sales + excise, data, weights = "w", ...)
    }
    expect_same_errors(run(vcov = "iid"), model)
    expect_same_errors(run(vcov = "hc0"), model, sandwich::sandwich(model))
    expect_same_errors(run(), model, sandwich::sandwich(model, adjust = TRUE))
    by_state <- run(clustered("state"))
    expect_same_errors(by_state, model, sandwich::vcovCL(model, data$state, type = "HC1"))
    first <- lm(lprice ~ lincome + sales + excise, data, weights = w)
    covariance <- sandwich::vcovCL(first, data$state, type = "HC1")[3:4, 3:4]
    expect_equal(
      glance(by_state)$first.stage.f,
      sum(coef(first)[3:4] * solve(covariance, coef(first)[3:4])) / 2
    )
  }
})

test_that("two endogenous regressors under two-way clusters equal AER's with sandwich", {
  skip_if_not_installed("AER")
  trade <- real_data("log_of_gravity")
  model <- AER::ivreg(
    log1p(trade) ~ ldist + lypex + lypim | ldist + lyex + lyim + landl_ex, data = trade
  )
  fit <- robust_test(
    log1p(trade) ~ ldist | lypex + lypim ~ lyex + lyim + landl_ex, trade,
    clustered("exporter", "importer")
  )
  ids <- trade[c("exporter", "importer")]
  expect_same_errors(fit, model, sandwich::vcovCL(model, ids, type = "HC1"))
})

test_that("instruments with fixed effects, and trends, equal fixest's", {
  skip_if_not_installed("fixest")
  data <- cigarettes()
  formula <- lpacks ~ lincome | state + year | lprice ~ sales + excise
  expect_same_errors(
    robust_test(formula, data, clustered("state")), fixest::feols(formula, data, cluster = ~state)
  )
  guns <- real_data("guns")
  for (effects in c("state[year]", "state[year] + year", "state[[density]]")) {
    formula <- as.formula(paste("log(violent) ~ afam + log(income) |", effects))
    model <- fixest::feols(formula, guns, cluster = ~state, fixef.tol = 1e-10)
    expect_same_errors(robust_test(formula, guns, clustered("state")), model)
  }
})

test_that("Poisson errors equal glm's with sandwich, and default to a jackknife", {
  skip_if_not_installed("sandwich")
  trade <- real_data("log_of_gravity")
  formula <- trade ~ lypex + lypim + ldist + border
  model <- glm(formula, quasipoisson, trade, control = list(epsilon = 1e-13, maxit = 50))
  run <- function(...) suppressWarnings(robust_test(formula, trade, family = "poisson", ...))
  expect_same_errors(run(vcov = "iid"), model)
  expect_same_errors(run(vcov = "hc0"), model, sandwich::sandwich(model))
  expect_same_errors(run(), model, sandwich::vcovHC(model, "HC3"))
  ids <- c("exporter", "importer")
  two_way <- sandwich::vcovCL(model, trade[ids], type = "HC1")
  expect_same_errors(run(clustered(ids[1], ids[2]), vcov = "cluster"), model, two_way)
  expect_equal(glance(run(clustered(ids[1])))$method, "robust (cr3)")
  by_node <- run(dyadic(ids[1], ids[2]))
  expect_equal(glance(by_node)$method, "robust (dyadic_jackknife)")
  expect_match(by_node$notes, "the default is a jackknife", all = FALSE)
})

test_that("Poisson errors with fixed effects and one cluster column equal fixest's", {
  skip_if_not_installed("fixest")
  trade <- real_data("eu_trade")
  formula <- Euros ~ log(dist_km) | Origin + Destination + Product + Year
  model <- fixest::fepois(formula, trade, cluster = ~Origin, glm.tol = 1e-12, fixef.tol = 1e-10)
  fit <- robust_test(formula, trade, clustered("Origin"), family = "poisson", vcov = "cluster")
  expect_same_errors(fit, model)
})

test_that("on each real data set both models equal fixest's, and sandwich's in two ways", {
  for (package in c("AER", "fixest")) skip_if_not_installed(package)
  sets <- list(
    with(cigarettes(),
         data.frame(n = packs, x = lincome, d = lprice, z = sales, a = state, b = excise > 30)),
    with(real_data("log_of_gravity"),
         data.frame(n = trade, x = border, d = ldist, z = comlang, a = exporter, b = importer)),
    with(real_data("eu_trade"),
         data.frame(n = Euros, x = Year, d = dist_km, z = log(dist_km), a = Origin, b = Product))
  )
  for (data in sets) {
    run <- function(...) quietly(robust_test(..., data = data, vcov = "cluster"))
    two_way <- function(model) sandwich::vcovCL(model, data[c("a", "b")], type = "HC1")
    model <- AER::ivreg(log1p(n) ~ x + d | x + z, data = data)
    expect_same_errors(run(log1p(n) ~ x | d ~ z, ~ a + b), model, two_way(model))
    model <- glm(n ~ x + d, quasipoisson, data, control = list(epsilon = 1e-13, maxit = 50))
    expect_same_errors(run(n ~ x + d, ~ a + b, family = "poisson"), model, two_way(model))
    formula <- log1p(n) ~ x | a + b | d ~ z
    expect_same_errors(run(formula, ~a),
                       fixest::feols(formula, data, cluster = ~a, fixef.tol = 1e-10))
    model <- fixest::fepois(n ~ x + d | a + b, data, cluster = ~a,
                            glm.tol = 1e-12, fixef.tol = 1e-10)
    expect_same_errors(run(n ~ x + d | a + b, ~a, family = "poisson"), model)
  }
})

test_that("a contrast gives the result of the model rewritten by hand", {
  firms <- simulate_data("one_way", clusters = 20, seed = 1)
  firms$z <- sin(seq_len(nrow(firms)))
  firms <- transform(firms, half = x / 2, rest = z + x / 2)
  columns <- c("estimate", "std.error", "p.value", "conf.low", "conf.high")
  tests <- list(
    function(...) robust_test(..., vcov = "cr2"),
    function(...) wild_test(..., draws = 199, seed = 1)
  )
  for (test in tests) {
    fit <- test(y ~ x + z, firms, clustered("cluster"), contrast = c(x = 2, z = -1), null = 0.1)
    by_hand <- test(y ~ half + rest, firms, clustered("cluster"), terms = "half", null = 0.1)
    expect_equal(tidy(fit)[columns], tidy(by_hand)[columns])
  }
})

test_that("a saved Anderson-Rubin bootstrap has the p-values of the instrument on y - bD", {
  data <- cigarettes()
  run <- function(formula, ...) wild_test(formula, data, clustered("state"), seed = 1, ...)
  saved <- unserialize(serialize(run(lpacks ~ lincome | year | lprice ~ sales), NULL))
  expect_equal(tidy(saved)$term, "lprice")
  for (b in c(-2, -0.5)) {
    shifted <- run(I(lpacks - b * lprice) ~ lincome + sales | year, terms = "sales")
    expect_equal(as.vector(p_values(saved, b)), tidy(shifted)$p.value)
  }
})
