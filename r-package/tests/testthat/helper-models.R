# Draws data frames and formulas, for comparing with lm and feols.

# IPT_CASES asks for a longer run.
drawn_cases <- function(default) as.integer(Sys.getenv("IPT_CASES", default))

lagged <- function(x, by = 1, fill = NA) c(rep(fill, by), head(x, -by))

quietly <- function(call) suppressMessages(suppressWarnings(call))

all_coefficients <- function(...) coef(quietly(robust_test(..., vcov = "iid")))

without_intercept <- function(model) {
  kept <- coef(model)[!is.na(coef(model))]
  kept[names(kept) != "(Intercept)"]
}

# A panel in any order, with any row names, with holes, and with columns of several types.
drawn_panel <- function() {
  panel <- expand.grid(firm = 1:15, year = 2001:2008, KEEP.OUT.ATTRS = FALSE)
  n <- nrow(panel)
  panel$x <- rnorm(n)
  panel$z <- rnorm(n)
  panel$q <- rnorm(n)
  panel$dose <- panel$q + rnorm(n)
  panel$w <- runif(n, 1, 3)
  panel$count <- sample(60000:90000, n)
  panel$flag <- runif(n) < 0.5
  sector <- sample(c("mill", "farm", "shop"), n, TRUE)
  panel$sector <- pick(list(sector, factor(sector, c("shop", "none", "farm", "mill")),
                            ordered(sector)))
  panel$y <- panel$x + panel$dose + rnorm(15)[panel$firm] + rnorm(n)
  for (name in sample(c("y", "x", "z", "q", "count", "flag", "sector"), pick(0:4))) {
    panel[[name]][sample(n, 6)] <- if (is.double(panel[[name]]) && chance(0.3)) NaN else NA
  }
  if (chance(0.6)) panel <- panel[sample(n, n - pick(c(0, 7))), ]
  rownames(panel) <- pick(list(rownames(panel), NULL, paste0("r", sample(nrow(panel)))))
  panel
}

# Takes one term from each of a few groups, so that no two are collinear.
drawn_terms <- function(groups) {
  paste(vapply(sample(groups, pick(1:3)), pick, ""), collapse = " + ")
}
