panel <- firm_panel()
fit <- residual_test(y ~ x + z, panel, clustered("firm"), invariance = "sign", seed = 1)

layer_of <- function(plot, geom) {
  found <- vapply(plot$layers, function(layer) inherits(layer$geom, geom), TRUE)
  ggplot2::layer_data(plot, which(found)[1])
}

# The text that a base plot writes.
drawn_text <- function(...) {
  path <- tempfile(fileext = ".pdf")
  grDevices::pdf(path, compress = FALSE, useKerning = FALSE)
  before <- graphics::par(c("mar", "mfrow"))
  plot(...)
  expect_equal(graphics::par(c("mar", "mfrow")), before)
  grDevices::dev.off()
  lines <- grep("\\) Tj$", readLines(path, encoding = "latin1"), value = TRUE, useBytes = TRUE)
  sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines)
}

test_that("the estimates plot shows the table's intervals", {
  skip_if_not_installed("ggplot2")
  segments <- layer_of(ggplot2::autoplot(fit), "GeomSegment")
  expect_equal(cbind(segments$x, segments$xend), unname(confint(fit)))
  expect_true(all(c("x", "z", "Estimate and 95% interval") %in% drawn_text(fit)))
  expect_false("x" %in% drawn_text(fit, term = "z"))
})

test_that("the p-value plot shows p_values, on both sides of the interval", {
  skip_if_not_installed("ggplot2")
  curve <- layer_of(ggplot2::autoplot(fit, type = "p_values", term = "x"), "GeomLine")
  expect_equal(curve$y, p_values(fit, curve$x, "x"))
  expect_true(min(curve$x) < confint(fit)[1, 1] && max(curve$x) > confint(fit)[1, 2])
  expect_true(all(c("x", "z", "p-value") %in% drawn_text(fit, type = "p_values")))
})

test_that("an unbounded interval ends in an arrow at the edge", {
  skip_if_not_installed("ggplot2")
  one_sided <- robust_test(y ~ x, panel, alternative = "greater")
  expect_true(is.finite(layer_of(ggplot2::autoplot(one_sided), "GeomSegment")$xend))
  expect_true("x" %in% drawn_text(one_sided, type = "p_values"))
})

test_that("a plot that a result cannot give is refused", {
  expect_ipt_error(plot(fit, type = "cells"), "invariant_test")
  expect_ipt_error(plot(fit, type = "bars"), "`type` must be one of")
  expect_ipt_error(plot(fit, term = "w"), "did not test")
  expect_ipt_error(plot(robust_test(y ~ x + z, panel, joint = TRUE)), "joint")
})

test_that("results work with broom and knitr", {
  for (package in c("broom", "knitr")) skip_if_not_installed(package)
  expect_equal(broom::tidy(fit, conf.int = TRUE), tidy(fit))
  expect_equal(broom::glance(fit)$nobs, 144)
  expect_equal(knitr::kable(fit), knitr::kable(tidy(fit)))
  panel$sector <- sub("mill", "<b>mill", panel$sector)
  expect_match(knitr::kable(robust_test(y ~ 0 + sector, panel), "html"), "sector&lt;b&gt;mill")
})

test_that("panels that do not fit the window are refused, and its settings are put back", {
  grDevices::pdf(NULL, width = 2, height = 1.5)
  on.exit(grDevices::dev.off())
  fit <- robust_test(y ~ x + z + factor(year), firm_panel())
  expect_ipt_error(plot(fit, "p_values"), "7 panels do not fit this window")
  expect_equal(graphics::par(c("mfrow", "oma")), list(mfrow = c(1, 1), oma = rep(0, 4)))
})

test_that("terms of i() over numbers run along their column", {
  skip_if_not_installed("ggplot2")
  years <- sort(unique(panel$year))
  along <- robust_test(sprintf("y ~ i(year, ref = %d) + x", years[2]), panel)
  segments <- layer_of(ggplot2::autoplot(along), "GeomSegment")
  expect_equal(segments$x, years[-2])
  expect_equal(segments$y, tidy(along)$conf.low[tidy(along)$term != "x"])
  expect_true(all(c("year", "Not shown: x.") %in% drawn_text(along)))
  expect_true("x" %in% drawn_text(along, type = "terms"))
})

test_that("an event study has its reference, and its summaries in a caption", {
  skip_if_not_installed("ggplot2")
  states <- expand.grid(year = 1:6, state = 1:36)
  states$start <- c(3, 4, NA)[states$state %% 3 + 1]
  states$y <- sin(seq_len(nrow(states))^2)
  event <- suppressWarnings(
    event_study(y ~ 1, states, "state", "year", "start", draws = 99, seed = 1)
  )
  figure <- ggplot2::autoplot(event)
  expect_equal(layer_of(figure, "GeomPoint")$x, c(-3, -2, 0:3))
  reference <- ggplot2::layer_data(figure, length(figure$layers))
  expect_equal(c(reference$x, reference$y), c(-1, 0))
  caption <- strsplit(figure$labels$caption, "\n")[[1]]
  expect_match(caption[1], sprintf("Average effect %.3f,", coef(event)[["average"]]))
  expect_true(all(caption %in% drawn_text(event)))
})

test_that("an empty set is named, and has no line", {
  skip_if_not_installed("ggplot2")
  rows <- data.frame(a = sin((1:200)^2), b = sin(2 * (1:200)^2), e = sin(3 * (1:200)^2))
  rows <- transform(rows, d = a + b + e, y = a - b + sin(4 * (1:200)^2))
  empty <- suppressWarnings(wild_test(y ~ 1 | d ~ a + b, rows, draws = 99, seed = 1))
  expect_equal(nrow(layer_of(ggplot2::autoplot(empty), "GeomSegment")), 0)
  expect_true("empty set" %in% drawn_text(empty))
})
