panel <- firm_panel()
holes <- transform(panel, z = replace(z, c(4, 40, 41), NA))
estimates <- function(...) coef(robust_test(...))

test_that("drawn formulas give the names, rows and coefficients of lm", {
  groups <- list(
    c("x", "scale(x)", "lagged(x)", "lagged(x, 2, 0)", "I(x - lagged(x))", "pmax(x, 0)", "x:w",
      "cut(x, c(-1.5, 0, 9))", "I(x > 0)", "rank(x)", "ave(x, firm, FUN = lagged)"),
    c("z", "is.na(z)", "ifelse(is.na(z), 0, z)", "z * flag", "I(z - mean(z, na.rm = TRUE))",
      "z + I(z^2)", "splines::ns(z, 2)"),
    c("sector", "sector * q", "sector:q", "addNA(sector, TRUE)", "I(sector == 'farm')",
      "sector / q", "lagged(as.character(sector))"),
    c("poly(w, 2)", "log(w)", "factor(year)", "cumsum(w)", "log(count)", "dose + offset(w)")
  )
  for (seed in seq_len(drawn_cases(50))) {
    set.seed(seed)
    data <- drawn_panel()
    if (chance(0.2) && requireNamespace("tibble", quietly = TRUE)) data <- tibble::as_tibble(data)
    text <- paste(pick(c("y", "lagged(y)", "I(y > 0)")), "~", if (chance(0.15)) "0 +",
                  drawn_terms(groups))
    is_weighted <- chance(0.3)
    model <- lm(as.formula(text), data, weights = if (is_weighted) w)
    if (length(without_intercept(model)) == 0) next
    fit <- quietly(robust_test(as.formula(text), data, weights = if (is_weighted) ~w))
    expect_equal(coef(fit), without_intercept(model), info = text)
    expect_equal(nobs(fit), nobs(model), info = text)
    expect_equal(tidy(quietly(robust_test(model))), tidy(fit), info = text)
  }
})

test_that("the rows used are those of lm", {
  formula <- y ~ lagged(z) + x
  fit <- quietly(invariant_test(formula, holes, permutations = 19, seed = 1))
  expect_equal(which(is.na(fit$generators[[1]])), as.vector(lm(formula, holes)$na.action))
  expect_match(fit$notes, "Dropped 4 rows with a missing value in .*`lagged\\(z\\)`", all = FALSE)
})

test_that("a lag's gap is missing, but undefined arithmetic is an error however it is wrapped", {
  holes$w[c(4, 10)] <- -1
  for (term in c("log(w)", "I(log(w) > 0.5)", "cut(log(w), 3)",
                 "i(sector, log(w))", "I(log(w) + z)")) {
    expect_ipt_error(robust_test(paste("y ~ z +", term), holes),
                     "undefined in 1 row \\(the first is row 10")
  }
  expect_ipt_error(robust_test(y ~ I((year - 2001) / (year - 2001)), panel), "undefined in 24 rows")
  expect_equal(nobs(robust_test(y ~ ifelse(w > 0, log(w), NA), holes)), 142)
  expect_equal(nobs(robust_test(y ~ lagged(x), transform(panel, x = replace(x, 5, NaN)))), 142)
})

test_that("a term that takes no missing values is computed on the complete rows", {
  for (formula in c(y ~ poly(z, 2), y ~ x * I(z - mean(z)))) {
    fit <- robust_test(formula, holes)
    expect_equal(coef(fit), coef(lm(formula, na.omit(holes)))[-1])
    expect_match(fit$notes, "computed on the complete rows", all = FALSE)
  }
})

test_that("integers do not overflow, and keep their names as levels", {
  panel$big <- 100000L * (panel$year - 2000L)
  expect_equal(unname(estimates(y ~ I(big * big), panel)), unname(coef(lm(y ~ I(big^2), panel))[2]))
  expect_equal(estimates(y ~ factor(big), panel), coef(lm(y ~ factor(big), panel))[-1])
})

test_that("stats::lag lags a panel frame, and warns elsewhere", {
  expect_warning(robust_test(y ~ stats::lag(x), panel), "leaves every value in its row")
  skip_if_not_installed("plm")
  indexed <- plm::pdata.frame(panel[-30, ], c("firm", "year"), drop.index = TRUE)
  model <- plm::plm(y ~ stats::lag(x) + diff(z), indexed)
  expect_equal(estimates(y ~ stats::lag(x) + diff(z) | firm, indexed, "firm"), coef(model))
})

test_that("x^2 is the square beside a bar, and a warning without one", {
  expect_equal(estimates(y ~ x + x^2 | firm, panel), estimates(y ~ x + I(x^2) | firm, panel))
  expect_warning(found <- estimates(y ~ x^2, panel), "I\\(x\\^2\\)", class = "ipt_warning")
  expect_equal(found, estimates(y ~ x, panel))
  expect_equal(estimates(y ~ (x + z)^2 | firm, panel), estimates(y ~ x * z | firm, panel))
})

test_that("slopes and factor() after the bar give what their dummies give", {
  same_as <- function(formula, dummies) {
    found <- tidy(robust_test(formula, panel, vcov = "iid"))
    expect_equal(c(found$estimate, found$std.error),
                 unname(coef(summary(lm(dummies, panel)))["x", 1:2]))
  }
  same_as(y ~ x | firm[year], y ~ x + factor(firm) * year)
  same_as(y ~ x | firm[[w]], y ~ x + factor(firm):w)
  same_as(y ~ x | sector[z, w] + factor(year), y ~ x + sector * (z + w) + factor(year))
  same_as(y ~ x | sector^year[z], y ~ x + interaction(sector, year) * z)
  expect_ipt_error(robust_test(y ~ x | firm[sector], panel), "`sector` holds text")
})

test_that("i() needs no fixest, and leaves a variable or a function called i alone", {
  i <- 2
  expect_equal(estimates(y ~ i(sector, ref = "mill") + I(i * x), panel),
               setNames(coef(lm(y ~ relevel(factor(sector), "mill") + I(2 * x), panel))[-1],
                        c("sector::farm", "sector::shop", "I(i * x)")))
  expect_named(estimates(y ~ i(sector), transform(panel, y = replace(y, sector == "farm", NA))),
               "sector::shop")
  expect_ipt_error(robust_test(y ~ i(year, ref = 1999), panel), "1999, which is no value of `year`")
  i <- function(x) 2 * x
  expect_named(estimates(y ~ i(x), panel), "i(x)")
})

test_that("i() gives fixest's columns", {
  skip_if_not_installed("fixest")
  holes$late <- holes$firm > 12
  holes$kind <- factor(holes$sector, c("shop", "farm", "mill"))
  for (terms in c(
    "i(kind) + z", "0 + i(sector) + i(year)", "i(year, z)", "i(year, late, 2003) | firm + year",
    "i(year, x, ref = c(2001, 2004))", "i(late)", "i(year, keep = 2002:2003)", "i(sector, 'mill')",
    "i(sector, i.late)", "i(year, kind, ref = 2001, ref2 = 'farm')", "i(sector, ref = '@ll')",
    "i(year, x, ref = TRUE)", "i(year, bin = list(early = 2001:2003))", "i(year - 2003, ref = -1)",
    "-1 + i(year) | firm", "i(sector):x"
  )) {
    formula <- as.formula(paste("y ~", terms))
    expect_equal(all_coefficients(formula, holes),
                 without_intercept(quietly(fixest::feols(formula, holes))), info = terms)
  }
})

test_that("instruments and offsets come from the formula", {
  skip_if_not_installed("AER")
  holes$d <- holes$z + holes$w + holes$x^2
  model <- AER::ivreg(y ~ sector + d + d:x | sector + z + log(w) + z:x, data = holes)
  found <- all_coefficients(y ~ sector | d + d:x ~ z + log(w) + z:x, holes)
  expect_equal(found, coef(model)[-1])
  expect_equal(all_coefficients(y ~ x | firm | d ~ z, holes, terms = "fit_d"),
               coef(AER::ivreg(y ~ x + d + factor(firm) | x + z + factor(firm), data = holes))["d"])
  expect_ipt_error(robust_test(y ~ d | d ~ z, holes), "both instrumented and among")
  model <- glm(exp(y) ~ x + offset(log(w)), quasipoisson, holes, offset = z)
  expect_equal(all_coefficients(exp(y) ~ x + offset(log(w)), holes, family = "poisson",
                                offset = ~z),
               coef(model)[-1], tolerance = 1e-6)
})

test_that("a column is named as text or as ~column, and a name is a design", {
  expected <- robust_test(y ~ x, panel, clustered("firm"), weights = "w")
  for (design in list("firm", ~firm, clustered(~firm))) {
    expect_equal(robust_test(y ~ x, panel, design, weights = ~w), expected)
  }
  expect_equal(clustered(~ firm + sector, time = ~year), clustered("firm", "sector", time = "year"))
  expect_equal(dyadic(~a, ~b), dyadic("a", "b"))
  expect_ipt_error(robust_test(y ~ x, panel, weights = ~ log(w)),
                   "`weights` takes the names of columns")
  expect_ipt_error(robust_test(y ~ x, panel, no_such_name), "in quotes")
})

test_that("pairs in one order warn of the guess, and a number is one id in any spelling", {
  pairs <- subset(expand.grid(from = 1:12, to = 1:12), from < to)
  pairs[c("x", "y")] <- panel[1:66, c("x", "y")]
  heard <- function(...) {
    capture_warnings(robust_test(y ~ x | from + to, pairs, dyadic("from", "to", ...)))
  }
  expect_equal(sum(grepl("`directed`", heard())), 1)
  expect_false(any(grepl("`directed`", c(heard(directed = TRUE), heard(directed = FALSE)))))
  pairs[c("from", "to")] <- pairs[c("from", "to")] * 1e5
  expected <- tidy(robust_test(y ~ x, pairs, dyadic("from", "to")))
  for (ids in list(factor(pairs$from), sprintf("%.1f", pairs$from), sprintf("%08d", pairs$from))) {
    expect_equal(tidy(robust_test(y ~ x, transform(pairs, from = ids), dyadic("from", "to"))),
                 expected)
  }
})

test_that("a column that a term reaches by get() or inside ~ is not hidden by a variable", {
  data <- firm_panel()
  z <- rev(data$z)
  name <- "z"
  when <- function(rule) eval(rule[[2]], environment(rule)) * eval(rule[[3]], environment(rule))
  for (formula in c(y ~ get(name), y ~ eval(as.name(name)), y ~ when(z > 0 ~ x))) {
    expect_equal(all_coefficients(formula, data), without_intercept(lm(formula, data)))
  }
})
