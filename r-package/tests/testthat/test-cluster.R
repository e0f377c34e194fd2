quick <- function(...) quietly(cluster_test(..., draws = 199, seed = 1))
numbers <- function(fit) tidy(fit)[c("estimate", "p.value", "conf.low", "conf.high")]

test_that("a fitted model brings its clusters, and gives what its formula gives", {
  skip_if_not_installed("fixest")
  guns <- real_data("guns")
  formula <- log(violent) ~ law + log(income) | state + year
  model <- fixest::feols(formula, guns, cluster = ~state)
  fit <- quick(model)
  expect_equal(coef(fit), coef(model))
  expect_equal(tidy(fit), tidy(quick(formula, guns, clustered("state"))))
  expect_equal(tidy(fit)$method[1], "sign")
  expect_match(glance(fit)$guarantee, "^Finite-sample at twice the level.*`state`")
})

test_that("dummies in lm give what fixed effects give", {
  panel <- firm_panel()
  model <- lm(y ~ x + factor(firm) + factor(year), panel, weights = w)
  for (method in c("sign", "permute")) {
    expect_equal(
      numbers(quick(model, design = ~firm, terms = "x", method = method)),
      numbers(quick(y ~ x | firm + year, panel, ~firm, weights = ~w, method = method)),
      tolerance = 1e-8
    )
  }
  expect_match(quick(model, design = ~firm, method = "sign")$notes, "in `terms`", all = FALSE)
})

test_that("experiments within pairs and schools give finite intervals with no option set", {
  fits <- list(
    cluster_test(Bagrut_status ~ treated | pair, real_data("awards"), "school_id", seed = 1),
    cluster_test(math ~ small | school, real_data("star"), "teacher", seed = 1)
  )
  for (fit in fits) expect_true(all(is.finite(confint(fit))))
})

test_that("matched pairs stay whole when they are dummies in lm", {
  pairs <- transform(firm_panel(), pair = (firm - 1) %/% 2, d = firm %% 2)
  expect_equal(
    numbers(quick(lm(y ~ d + factor(pair), pairs), design = ~firm, terms = "d")),
    numbers(quick(y ~ d | pair, pairs, ~firm))
  )
})

test_that("the seed moves an interval's ends by under 2% of its width", {
  castle <- real_data("castle")
  ends <- vapply(1:40, function(seed) {
    formula <- l_homicide ~ post | state + year
    c(confint(quietly(cluster_test(formula, castle, "state", weights = "popwt", seed = seed))))
  }, double(2))
  expect_lt(max(apply(ends, 1, sd)), 0.02 * mean(ends[2, ] - ends[1, ]))
})

test_that("a contrast is the coefficient of the model rewritten by hand, in each test", {
  panel <- firm_panel()
  tests <- list(
    quick, function(...) quick(..., method = "permute"), robust_test,
    function(...) invariant_test(..., seed = 1), function(...) wild_test(..., seed = 1)
  )
  design <- clustered("firm", time = "year")
  for (test in tests) {
    expect_equal(
      numbers(test(y ~ x + z | year, panel, design, contrast = c(x = 2, z = -1))),
      numbers(test(y ~ I(x / 2) + I(z + x / 2) | year, panel, design, terms = "I(x/2)")),
      tolerance = 1e-8
    )
  }
})

test_that("a saved result gives the intervals of another level", {
  panel <- firm_panel()
  fit <- unserialize(serialize(quick(y ~ x, panel, ~firm, method = "both"), NULL))
  again <- quick(y ~ x, panel, ~firm, method = "both", conf_level = 0.8)
  expect_equal(confint(fit, level = 0.8), confint(again))
})

test_that("bad input names its cause", {
  panel <- firm_panel()
  expect_ipt_error(cluster_test(y ~ x, panel, ~firm, strata = "year"), "`year`.*within")
  expect_ipt_error(cluster_test(y ~ x, transform(panel, one = 1), ~one), "`one`")
  expect_warning(
    cluster_test(y ~ year, panel, clustered("firm", time = "year"), method = "permute"),
    "no draw can see",
    class = "ipt_warning"
  )
})
