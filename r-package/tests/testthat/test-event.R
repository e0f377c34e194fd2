castle_study <- function(formula, castle, ...) {
  quietly(event_study(formula, castle, "state", "year", "first_year", draws = 39, seed = 1, ...))
}
by_time <- function(estimates) {
  stats::setNames(estimates, sub("^[a-z]+::", "time::", names(estimates)))
}

test_that("the estimates equal fixest's, with and without weights and controls", {
  skip_if_not_installed("fixest")
  castle <- real_data("castle")
  castle$cohort <- ifelse(is.na(castle$first_year), 9999, castle$first_year)
  castle$since <- ifelse(is.na(castle$first_year), -1, castle$year - castle$first_year)
  sunab <- utils::getFromNamespace("sunab", "fixest")
  for (controls in c("1", "unemployrt + poverty")) {
    for (weights in list(NULL, ~popwt)) {
      peer <- function(term) {
        formula <- as.formula(paste("l_homicide ~", term, "+", controls, "| state + year"))
        fixest::feols(formula, castle, weights = weights, fixef.tol = 1e-10, notes = FALSE)
      }
      ours <- function(...) {
        coef(castle_study(reformulate(controls, "l_homicide"), castle, weights = weights, ...))
      }
      effects <- function(model) by_time(coef(model)[grepl("::", names(coef(model)))])

      cohorts <- peer("sunab(cohort, year)")
      expected <- c(effects(cohorts), average = aggregate(cohorts, "att")[1, 1], leads = NA)
      expect_equal(ours(), expected, tolerance = 1e-8)

      pooled <- effects(peer("i(since, ref = -1)"))
      mass <- if (is.null(weights)) rep(1, nrow(castle)) else castle$popwt
      after <- by_time(c(tapply(mass, paste0("time::", castle$since), sum)))[paste0("time::", 0:4)]
      expected <- c(pooled, average = weighted.mean(pooled[names(after)], after), leads = NA)
      expect_equal(ours(estimator = "twfe"), expected, tolerance = 1e-8)
    }
  }
})

test_that("periods that few states reach get permutations and a warning, never signs", {
  guns <- real_data("guns")
  guns$start <- ave(ifelse(guns$law == 1, guns$year, Inf), guns$state, FUN = min)
  adopting <- guns[is.finite(guns$start) & guns$start > min(guns$year), ]
  states <- table(paste0("time::", adopting$year - adopting$start))
  rare <- names(states)[states < 6]
  few <- function(warning) {
    if (grepl("Fewer than six", conditionMessage(warning))) warned <<- TRUE
    invokeRestart("muffleWarning")
  }
  warned <- FALSE
  fit <- withCallingHandlers(
    event_study(log(violent) ~ 1, guns, "state", "year", "start",
      terms = rare[c(1, length(rare) %/% 2, length(rare))], draws = 99, seed = 1
    ),
    ipt_warning = few
  )
  expect_equal(tidy(fit)$method, rep("permute", 3))
  expect_true(warned)
})

test_that("a row does not depend on which others were asked for", {
  castle <- real_data("castle")
  for (estimator in c("sun_abraham", "twfe")) {
    study <- function(...) {
      tidy(castle_study(l_homicide ~ 1, castle, estimator = estimator, window = c(-3, 2), ...))
    }
    some <- c("time::1", "average", "leads")
    expect_equal(study(terms = some), subset(study(), term %in% some), ignore_attr = TRUE)
  }
})

test_that("bad input names its cause", {
  panel <- transform(firm_panel(), start = c(2003, 2005, NA)[firm %% 3 + 1])
  study <- function(data = panel, ...) event_study(y ~ 1, data, "firm", "year", "start", ...)
  expect_ipt_error(study(transform(panel, start = 2003 + firm %% 2)), "untreated")
  expect_ipt_error(study(transform(panel, start = replace(start, 1, 2004))), "`start`.*within")
  expect_ipt_error(study(window = c(-2, 2), reference = -3), "`reference`.*`window`")
  expect_ipt_error(study(terms = "time::9"), "`time::9`, which is not a row")
  expect_ipt_error(study(joint = TRUE), "event_study has no argument `joint`")
})
