by_firm <- function(...) robust_test(..., design = clustered("firm"))

test_that("an lm gives what its formula gives, with or without data", {
  panel <- firm_panel()
  formula <- y ~ x * sector + log(w)
  expect_equal(by_firm(lm(formula, panel)), by_firm(formula, panel))
  expect_equal(signs_by_firm(panel, lm(formula, panel)), signs_by_firm(panel, formula))
  y <- panel$y
  x <- panel$x
  expect_equal(robust_test(lm(y ~ x)), robust_test(y ~ x, panel))
  expect_equal(coef(robust_test(lm(y ~ ., panel[c("y", "x", "z")]))),
               coef(lm(y ~ x + z, panel))[-1])
})

test_that("an lm's subset, weights and missing values are used and counted", {
  panel <- firm_panel()
  panel$x[c(3, 50)] <- NA
  panel$w[60:62] <- 0
  expected <- by_firm(y ~ x + z, panel[panel$year > 2001, ], weights = "w")
  for (keeps_frame in c(TRUE, FALSE)) {
    model <- lm(y ~ x + z, panel, subset = year > 2001, weights = w, model = keeps_frame,
                na.action = na.exclude)
    fit <- by_firm(model)
    expect_equal(tidy(fit), tidy(expected))
    expect_setequal(setdiff(fit$notes, expected$notes),
                    "Left out 24 rows that the fitted model did not use.")
    counted <- c("Dropped 3 rows of weight zero.", "Dropped 1 row with a missing value in `x`.")
    expect_true(all(counted %in% fit$notes))
  }
  expect_equal(tidy(by_firm(model, panel[144:1, ])), tidy(expected))
})

test_that("an lm keeps its offset, contrasts, scaling and collinear columns", {
  panel <- firm_panel()
  panel$y[1:9] <- NA
  model <- lm(y ~ scale(x) + poly(w, 2) + sector, panel, offset = z,
              contrasts = list(sector = "contr.sum"))
  expect_equal(coef(by_firm(model)), coef(model)[-1])
  panel$twice <- 2 * panel$x
  model <- lm(y ~ x + twice + z, panel)
  expect_warning(fit <- by_firm(model), "collinear", class = "ipt_warning")
  expect_equal(coef(fit), coef(model)[c("x", "z")])
})

test_that("a model whose data has changed is refused", {
  panel <- firm_panel()
  model <- lm(y ~ x + z, panel)
  expect_ipt_error(by_firm(model, transform(panel, x = 10 * x)), "for `x`.*has changed")
  expect_ipt_error(by_firm(model, panel[-1, ]), "1 row that cannot be found")
  expect_ipt_error(by_firm(model, data.frame(panel[144:1, ], row.names = NULL)), "other values")
  expect_ipt_error(by_firm(model, transform(panel, firm = replace(firm, 2, NA))),
                   "1 row with a missing value in `firm`")
  panel$y[7] <- panel$y[7] + 0.1
  expect_ipt_error(by_firm(model), "has changed")
  rm(panel)
  expect_ipt_error(by_firm(model), "Give it as `data`")
})

test_that("other models, and weights that a test does not take, are refused by name", {
  panel <- firm_panel()
  expect_ipt_error(by_firm(glm(y ~ x, data = panel)), "glm")
  expect_ipt_error(by_firm(lm(cbind(y, z) ~ x, panel)), "mlm")
  expect_ipt_error(residual_test(lm(y ~ x, panel, weights = w)),
                   "residual_test has no argument `weights`")
  expect_ipt_error(by_firm(lm(y ~ x, panel), weights = "w"), "`weights` cannot be given")
  expect_ipt_error(robust_test(lm(y ~ x, panel), clustered("firm")), "design = ")
})

test_that("a weighted lm on a subset gives what its formula gives in the invariant test", {
  panel <- firm_panel()
  panel$w[panel$firm == 1] <- 0
  test <- function(...) invariant_test(..., design = clustered("firm", time = "year"), seed = 1)
  fit <- test(lm(y ~ x + z, panel, subset = year > 2001, weights = w))
  expect_equal(tidy(fit), tidy(test(y ~ x + z, panel[panel$year > 2001, ], weights = "w")))
  expect_true("Dropped 5 rows of weight zero." %in% fit$notes)
  expect_true(all(is.na(fit$generators[[1]][panel$year == 2001 | panel$firm == 1])))
})

test_that("an lm's formula is not evaluated again", {
  panel <- firm_panel()
  power <- 2
  model <- lm(y ~ I(x^power) + jitter(z) + as.numeric(scale(w)), panel)
  power <- 3
  expect_equal(coef(by_firm(model)), coef(model)[-1])
})

test_that("a model whose data is gone or changed serves, unless the design needs the data", {
  panel <- firm_panel()
  model <- lm(log(w) ~ abs(x) + year, panel)
  expected <- tidy(robust_test(model, design = "year"))
  panel <- data.frame(panel[order(panel$x), ], row.names = NULL)
  expect_equal(tidy(robust_test(model, design = "year")), expected)
  expect_ipt_error(by_firm(model), "`firm`, which the fitted model does not hold")
})

test_that("a Poisson glm gives what its formula gives", {
  panel <- transform(firm_panel(), y = round(exp(y)), x = replace(x, 5, NA))
  expected <- tidy(by_firm(y ~ x + sector, panel, family = "poisson", weights = "w", offset = "z"))
  for (family in list(poisson, quasipoisson)) {
    expect_equal(tidy(by_firm(glm(y ~ x + sector, family, panel, weights = w, offset = z))),
                 expected)
  }
  expect_ipt_error(by_firm(glm(y ~ 1, poisson("sqrt"), panel)), "poisson glm with the sqrt link")
  expect_ipt_error(residual_test(glm(y ~ x, poisson, panel)), "Poisson")
})

test_that("an ivreg gives what its formula gives", {
  skip_if_not_installed("AER")
  panel <- transform(firm_panel(), d = z + x^2, z = replace(z, 5, NA))
  model <- AER::ivreg(y ~ x:w + d | w:x + z, data = panel, weights = w, subset = year > 2001)
  expected <- tidy(by_firm(y ~ x:w | d ~ z, panel[panel$year > 2001, ], weights = "w"))
  expect_equal(tidy(by_firm(model))[2:1, ], expected, ignore_attr = TRUE)
  expect_equal(nrow(tidy(quietly(wild_test(model, design = "firm", draws = 99)))), 1)
})

test_that("a plm is matched to its rows in any order", {
  skip_if_not_installed("plm")
  panel <- transform(firm_panel(), x = replace(x, 5, NA))[sample(144, 140), ]
  fit <- function(...) plm::plm(y ~ x + log(w), panel, index = c("firm", "year"), ...)
  by_sector <- function(...) tidy(quietly(robust_test(..., design = "sector")))
  expect_equal(by_sector(fit()), by_sector(y ~ x + log(w) | firm, panel))
  expect_equal(by_sector(fit(effect = "twoways")), by_sector(y ~ x + log(w) | firm + year, panel))
  expect_equal(by_sector(fit(model = "pooling")), by_sector(y ~ x + log(w), panel))
  expect_ipt_error(by_firm(fit(model = "random")), "plm model of the kind \"random\"")
  indexed <- plm::pdata.frame(panel, c("firm", "year"))
  model <- plm::plm(y ~ plm::lag(x) + diff(z), indexed, effect = "time")
  expect_equal(coef(by_firm(model)), coef(model))
  model <- plm::plm(y ~ x, panel, index = "firm")
  expect_equal(by_sector(model), by_sector(y ~ x | firm, panel))
})

test_that("rows meet by position if the model was fitted on vectors, or their names were reset", {
  panel <- transform(firm_panel(), x = replace(x, c(3, 50), NA))
  panel <- panel[order(panel$z), ]
  errors <- function(model, data = panel) tidy(robust_test(model, data, "firm"))$std.error
  expect_equal(errors(lm(panel$y ~ panel$x)), errors(y ~ x))
  expect_equal(errors(lm(y ~ x, panel), `rownames<-`(panel, NULL)), errors(y ~ x))
  expect_equal(errors(with(panel, lm(y ~ x))), errors(y ~ x))
  expect_equal(errors(lm(panel$y ~ panel$x, subset = panel$w > 1.5)),
               errors(y ~ x, panel[panel$w > 1.5, ]))
  expect_ipt_error(errors(lm(log(panel$w) ~ panel$x), panel[144:1, ]),
                   "other values for `log\\(panel")
  late <- panel[panel$year > 2002, ]
  expect_ipt_error(errors(lm(late$y ~ late$x), panel["firm"]), "cannot be found in `data`")
})

test_that("every listed model gives the tests of its formula", {
  for (package in c("AER", "plm", "fixest")) skip_if_not_installed(package)
  panel <- transform(firm_panel(), d = z + x^2, n = round(exp(y / 2)), high = y > 0)
  expect_as_formula <- function(model, formula, ...) {
    tests <- list(
      robust_test,
      function(...) cluster_test(..., method = "sign", draws = 99, seed = 1),
      function(...) cluster_test(..., method = "permute", draws = 99, seed = 1)
    )
    for (test in tests) {
      table <- function(...) {
        rows <- tidy(quietly(test(..., data = panel, design = "firm")))
        rows[order(rows$estimate), -1]
      }
      expect_equal(table(model), table(formula, ...), ignore_attr = TRUE,
                   info = deparse1(model$call))
    }
  }
  expect_as_formula(lm(y ~ x + z, panel, weights = w), y ~ x + z, weights = "w")
  expect_as_formula(fixest::feols(y ~ x + z | firm + year, panel), y ~ x + z | firm + year)
  expect_as_formula(plm::plm(y ~ x + z, panel, effect = "twoways"), y ~ x + z | firm + year)
  expect_as_formula(plm::plm(y ~ x + z, panel, model = "pooling"), y ~ x + z)
  expect_as_formula(fixest::feols(y ~ x | year | d ~ z, panel), y ~ x | year | d ~ z)
  expect_as_formula(AER::ivreg(y ~ x + d | x + z, data = panel), y ~ x | d ~ z)
  for (family in list(poisson(), quasipoisson(), quasi("log", "mu"))) {
    expect_as_formula(glm(n ~ x, family, panel), n ~ x, family = "poisson")
  }
  expect_as_formula(fixest::fepois(n ~ x | firm, panel), n ~ x | firm, family = "poisson")
  expect_as_formula(fixest::fepois(high ~ x | year, panel), high ~ x | year, family = "poisson")
})
