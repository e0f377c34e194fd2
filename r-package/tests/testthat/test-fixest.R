# fixest is not attached when a model is read, as in a script that calls fixest::feols.
skip_if_not_installed("fixest")
fixest::setFixest_nthreads(1)
fixest::setFixest_notes(FALSE)
by_firm <- function(...) robust_test(..., design = "firm")

test_that("drawn feols models give their own names, rows and coefficients", {
  groups <- list(
    c("x", "l(x, 1)", "d(x)", "f(x, 0:1)", "x^2", "poly(w, 2)", "i(year, x, ref = 2004)"),
    c("z", "z * flag", "i(flag, z)", "ifelse(is.na(z), 0, z)", "log(count)"),
    c("sector", "i(sector)", "i(sector, ref = 'mill')", "i(sector, i.flag)")
  )
  effects <- c("", "| firm", "| firm + year", "| factor(firm)", "| firm[w]", "| firm[[w]] + year",
               "| firm + flag^year", "| I(firm %/% 2)", "| year[log(w)]")
  fit_drawn <- function(seed) {
    set.seed(seed)
    data <- drawn_panel()
    text <- paste(pick(c("y", "y", "d(y)")), "~", drawn_terms(groups), pick(effects),
                  if (chance(0.25)) "| dose ~ q")
    options <- list(weights = ~w, offset = ~w, subset = ~ year > 2001, data.save = TRUE)
    # fixest itself fails on lags in a subset, and takes an offset from the first stage too.
    if (grepl("dose", text)) options$offset <- NULL
    if (grepl("\\b[ldf][(]", text)) options$subset <- NULL
    options <- c(options[runif(length(options)) < 0.3], panel.id = ~ firm + year)
    quietly(eval(as.call(c(quote(feols), as.formula(text), quote(data), options))))
  }
  library(fixest)
  models <- lapply(seq_len(drawn_cases(25)), fit_drawn)
  detach("package:fixest")
  for (model in models) {
    fit <- quietly(by_firm(model))
    expect_equal(coef(fit), without_intercept(model), tolerance = 1e-4, info = deparse1(model$call))
    expect_equal(nobs(fit), nobs(model), info = deparse1(model$call))
  }
})

test_that("a feols gives what its formula gives, on a subset and on a split", {
  panel <- transform(firm_panel(), x = replace(x, c(3, 50), NA))
  formula <- y ~ x + z | firm + year^sector
  model <- fixest::feols(formula, panel, subset = ~ year > 2001, weights = ~w)
  fit <- by_firm(model)
  expect_equal(tidy(fit), tidy(by_firm(formula, panel[panel$year > 2001, ], weights = "w")))
  expect_true("Dropped 1 row with a missing value in `x`." %in% fit$notes)
  models <- fixest::feols(y ~ x | year, panel, split = ~sector)
  expect_equal(tidy(by_firm(models[[2]])),
               tidy(by_firm(y ~ x | year, panel[panel$sector == "mill", ])))
  expect_ipt_error(by_firm(models), "several models")
})

test_that("a feols whose data has changed is refused, unless it saved the data", {
  panel <- firm_panel()
  model <- fixest::feols(y ~ x | firm, panel)
  saved <- fixest::feols(y ~ x | firm, panel, data.save = TRUE)
  part <- fixest::feols(y ~ x | firm, panel, subset = ~ year > 2002, data.save = TRUE)
  expected <- lapply(list(saved, part), function(model) tidy(by_firm(model)))
  expect_ipt_error(by_firm(model, panel[-1, ]), "143 rows for a model that was fitted on 144")
  expect_ipt_error(by_firm(model, panel[144:1, ]), "other residuals")
  panel$x <- -panel$x
  expect_ipt_error(by_firm(model), "has changed")
  expect_equal(lapply(list(saved, part), function(model) tidy(by_firm(model))), expected)
  rm(panel)
  expect_ipt_error(by_firm(model), "Give it as `data`")
})

test_that("a lean model is taken if it used every row", {
  panel <- firm_panel()
  model <- fixest::feols(y ~ i(sector) | year, panel, weights = ~w, lean = TRUE)
  expect_equal(coef(by_firm(model, panel)), coef(model))
  model <- fixest::feols(y ~ x, panel, subset = ~ year > 2002, lean = TRUE)
  expect_ipt_error(by_firm(model, panel), "lean = TRUE that cannot say which rows")
})

test_that("sunab's terms are the cohorts' own", {
  panel <- transform(firm_panel(), cohort = c(2003, 2005, 9999)[firm %% 3 + 1])
  model <- fixest::feols(y ~ sunab(cohort, year) | firm + year, panel)
  fit <- quietly(by_firm(model))
  expect_equal(coef(fit), coef(model, agg = FALSE))
  expect_match(fit$notes, "event_study", all = FALSE)
})

test_that("instruments and Poisson models give what their formulas give", {
  panel <- transform(firm_panel(), d = z + x^2, n = round(exp(y)) * (firm != 3))
  model <- fixest::feols(y ~ x | year | d ~ z, panel)
  expect_equal(tidy(by_firm(model, terms = "d"))[-1],
               tidy(by_firm(y ~ x | year | d ~ z, panel, terms = "d"))[-1])
  expect_equal(coef(by_firm(model$iv_first_stage$d)), coef(model$iv_first_stage$d))
  model <- fixest::fepois(n ~ x + z | firm + year, panel, offset = ~ log(w))
  expect_equal(tidy(by_firm(model)),
               tidy(by_firm(n ~ x + z + offset(log(w)) | firm + year, panel, family = "poisson")))
  expect_ipt_error(by_firm(fixest::feglm(I(y > 0) ~ x, panel, "logit")), "binomial feglm")
})

test_that("cluster_test takes a model's clusters, and the other tests name them", {
  panel <- transform(firm_panel(), x = replace(x, 7, NA))
  signs <- function(...) tidy(quietly(cluster_test(..., draws = 99, seed = 1)))
  expected <- signs(y ~ x | year, panel, "firm")
  model <- fixest::feols(y ~ x | year, panel)
  for (clustered in list(
    fixest::feols(y ~ x | year, panel, cluster = ~firm), summary(model, cluster = "firm"),
    fixest::feols(y ~ x | year, panel, cluster = panel$firm)
  )) {
    expect_equal(signs(clustered), expected)
    expect_warning(robust_test(clustered), "clustered by `firm`", class = "ipt_warning")
  }
  expect_equal(signs(summary(model, cluster = ~ firm + year)), signs(model, design = ~ firm + year))
  expect_equal(signs(summary(model, cluster = ~ sector^year)),
               signs(y ~ x | year, transform(panel, both = paste(sector, year)), "both"))
  expect_warning(robust_test(model), "clustered by `year`")
  expect_silent(robust_test(summary(model, vcov = "hetero")))
})
