panel <- firm_panel()
panel$`a_b & 50% <i>` <- panel$x
fits <- list(
  Robust = robust_test(y ~ `a_b & 50% <i>` + z | year, panel, clustered("firm")),
  Wild = wild_test(y ~ z, panel, clustered("firm"), seed = 1)
)

test_that("a table is one string with the numbers of tidy", {
  table <- results_table(fits, labels = c(z = "Size", year = "Year"), digits = 2)
  row <- tidy(fits$Wild)
  expect_true(is.character(table) && length(table) == 1)
  expect_match(table, sprintf("[%.2f, %.2f]", row$conf.low, row$conf.high), fixed = TRUE)
  for (line in c("Robust +Wild", "\na_b & 50% <i> ", "\nSize ", "Fixed effects +Year\n")) {
    expect_match(table, line)
  }
  expect_output(print(table), "^-+\n")
})

test_that("a file holds the table as UTF-8", {
  path <- tempfile(fileext = ".md")
  labels <- list(z = "\u00e9")
  table <- expect_invisible(results_table(fits, "Markdown", labels = labels, file = path))
  expect_equal(readLines(path, encoding = "UTF-8"), strsplit(table, "\n")[[1]])
  expect_match(table, "| \u00e9 ", fixed = TRUE)
})

test_that("knitr typesets a table", {
  skip_if_not_installed("knitr")
  expect_s3_class(knitr::knit_print(results_table(fits, "markdown")), "knit_asis")
})

test_that("bad input is refused", {
  other <- robust_test(y ~ x, panel)
  expect_ipt_error(results_table(list(fits$Wild, other)), "no term in common")
  expect_ipt_error(results_table(list()), "`fits` is empty")
  expect_ipt_error(results_table(lm(y ~ x, panel)), "has a lm")
  expect_ipt_error(results_table(other, other), "one list")
  expect_ipt_error(results_table(other, file = file.path(tempfile(), "t")), "could not be written")
})

test_that("tidy and glance take what modelsummary passes", {
  fit <- fits$Wild
  expect_equal(tidy(fit, conf.int = FALSE, coef_rename = FALSE, vcov = NULL), tidy(fit))
  expect_equal(tidy(fit, conf.int = TRUE, conf.level = 0.95, gof_map = NULL), tidy(fit))
  expect_equal(tidy(fit, conf.int = TRUE, conf.level = 0.8)$conf.low, confint(fit, level = 0.8)[1])
  expect_equal(glance(fit, gof_map = NULL, metrics = "all"), glance(fit))
})

test_that("named nulls are matched by name", {
  joint <- robust_test(y ~ x + z, panel, clustered("firm"), joint = TRUE)
  each <- robust_test(y ~ x + z, panel, clustered("firm"))
  backwards <- rev(coef(each))
  for (null in list(backwards, t(backwards), as.data.frame(t(backwards)), as.list(backwards))) {
    expect_equal(p_values(joint, null), 1)
    expect_equal(p_values(each, null), cbind(x = 1, z = 1))
  }
  expect_lt(p_values(joint, unname(backwards)), 0.9)
})
