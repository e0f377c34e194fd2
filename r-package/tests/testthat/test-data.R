panel <- firm_panel()
expected <- signs_by_firm(panel)
with_firms <- function(ids) replace(panel, "firm", list(ids[panel$firm]))

test_that("an undefined term is an error that names it and counts the rows", {
  panel$w[1:3] <- c(0, -1, NA)
  expect_ipt_error(signs_by_firm(panel, log(w) ~ x),
                   "`log\\(w\\)` is infinite or undefined in 2 rows")
  expect_ipt_error(signs_by_firm(panel, y ~ sqrt(w)), "`sqrt\\(w\\)` .* in 1 row")
})

test_that("numbers in a text column are an error, unless categories are meant", {
  for (odd in c("1,5", ".", "n/a")) {
    panel$size <- replace(as.character(panel$year), 1:2, odd)
    expect_ipt_error(signs_by_firm(panel, y ~ size), paste0("`size` is text.*\"", odd, "\""))
  }
  expect_equal(nrow(signs_by_firm(panel, y ~ factor(size))), 6)
  for (mark in c(".", "n/a", "#N/A", "..", ".a")) {
    panel$size <- replace(as.character(panel$year), 1:100, mark)
    expect_ipt_error(signs_by_firm(panel, y ~ size), "`size` is text")
  }
})

test_that("numbers as accountants write them are not taken for categories", {
  for (form in c("(%d.50)", "%d.50-", "%d,50 \u20ac")) {
    panel$size <- sprintf(form, panel$year)
    expect_ipt_error(signs_by_firm(panel, y ~ size), "`size` is text")
  }
  panel$ages <- c("18-24", "25-64", "65+")[panel$year %% 3 + 1]
  expect_equal(nrow(signs_by_firm(panel, y ~ ages)), 2)
})

test_that("categories and ids that a reader would take for one give a warning", {
  panel$sector[panel$sector == "shop"] <- "caf\u00e9"
  for (slip in c("Farm", "farm ", "farm.", "farm\u200b", "\uff46arm", "cafe\u0301")) {
    slipped <- replace(panel, "sector", replace(panel$sector, 1:2, slip))
    expect_warning(signs_by_firm(slipped, y ~ sector), "categories .* in `sector` differ only in")
    expect_warning(signs_by_firm(slipped, y ~ x | sector), "ids .* in `sector` differ only in")
  }
})

test_that("an error about the data is not blamed on the formula", {
  expect_ipt_error(signs_by_firm(panel[-1]), "^The design names `firm`")
  expect_ipt_error(signs_by_firm(panel[0, ]), "^`data` has no rows")
})

test_that("a column made by indexing tapply's result is a plain column", {
  panel$y[1] <- NA
  panel$mean_z <- tapply(panel$z, panel$year, mean)[as.character(panel$year)]
  plain <- transform(panel, mean_z = as.vector(mean_z))
  expect_identical(signs_by_firm(panel, y ~ mean_z), signs_by_firm(plain, y ~ mean_z))
})

test_that("the outcome as a regressor, and an offset that is no number, are refused", {
  expect_ipt_error(signs_by_firm(panel, y ~ y + sector), "`y` is also among the regressors")
  expect_ipt_error(signs_by_firm(panel, y ~ x + offset(sector)), "`offset\\(sector\\)` must be")
})

test_that("ids that nearly match or are blank give a warning", {
  ids <- sprintf("f%02d", 1:24)
  expect_warning(signs_by_firm(with_firms(replace(ids, 2, "F01 "))), "\"F01 \" and \"f01\"",
                 class = "ipt_warning")
  expect_warning(blank <- signs_by_firm(with_firms(replace(ids, 2, " "))), "blank in 6 rows")
  expect_equal(blank, signs_by_firm(panel[panel$firm != 2, ]))
})

test_that("factor levels without rows are ignored", {
  unused <- transform(panel, sector = factor(sector, c("none", "farm", "mill", "shop")),
                      firm = factor(firm, 30:0))
  expect_equal(signs_by_firm(unused, y ~ x + sector), signs_by_firm(panel, y ~ x + sector))
})

test_that("syntax that is not supported is named", {
  expect_ipt_error(signs_by_firm(panel, y ~ x | z ~ w | firm), "instruments come last")
  expect_ipt_error(signs_by_firm(panel, c(y, z) ~ x), "several outcomes")
  expect_ipt_error(robust_test(y ~ x, panel, clustered(firm)), "in quotes")
})

test_that("tibbles, data.tables and labelled columns are taken", {
  for (package in c("tibble", "data.table", "haven")) skip_if_not_installed(package)
  expect_equal(signs_by_firm(tibble::as_tibble(panel)), expected)
  expect_equal(signs_by_firm(data.table::as.data.table(panel)), expected)
  labelled <- panel
  labelled$firm <- haven::labelled(panel$firm, c(first = 1L))
  labelled$y <- haven::labelled(panel$y, label = "Output")
  labelled$big <- haven::labelled(as.double(panel$w > 2), c(no = 0, yes = 1))
  expect_equal(signs_by_firm(labelled), expected)
  expect_match(signs_by_firm(labelled, y ~ haven::as_factor(big))$term, "yes$")
  labelled$x <- haven::labelled_spss(replace(panel$x, 1:2, c(-99, 950)), na_values = -99,
                                     na_range = c(900, 999))
  expect_equal(signs_by_firm(labelled), signs_by_firm(panel[-(1:2), ]))
})

test_that("ids of any type give one answer", {
  skip_if_not_installed("bit64")
  clocks_go_back <- as.POSIXct("2020-10-24 20:00", tz = "Europe/Paris")
  kinds <- list(
    as.character(1:24), 1e15 + 1:24, (1:24) / 10, as.Date("2020-01-01") + 1:24,
    clocks_go_back + 3600 * 1:24, clocks_go_back + (1:24) / 100, as.difftime(1:24, units = "days"),
    bit64::as.integer64("9007199254740992") + 1:24, bit64::as.integer64(-12:11)
  )
  for (ids in kinds) expect_equal(signs_by_firm(with_firms(ids)), expected)
  panel$late <- panel$year > 2003
  expect_equal(signs_by_firm(panel, y ~ x | late),
               signs_by_firm(transform(panel, late = 1 * late), y ~ x | late))
  panel$count <- bit64::as.integer64(panel$year)
  expect_equal(signs_by_firm(panel, y ~ count)[-1], signs_by_firm(panel, y ~ year)[-1])
})

test_that("text in any encoding gives one answer, in any locale", {
  ids <- sprintf("Z\u00fcrich %02d", 1:24)
  latin1 <- iconv(ids, "UTF-8", "latin1")
  marked <- function(text, mark) `Encoding<-`(text, mark)
  mixed <- with_firms(ids)
  mixed$firm[1:24] <- latin1
  mixed$firm[25:48] <- marked(ids, "unknown")
  mixed$firm[49:72] <- marked(latin1, "unknown")
  mixed$firm[73:96] <- marked(ids, "bytes")
  expect_equal(signs_by_firm(mixed), expected)
  expect_equal(signs_by_firm(with_firms(intToUtf8(0x1f600 + 1:24, multiple = TRUE))), expected)
  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  expect_equal(signs_by_firm(mixed), expected)
  names(mixed)[1] <- marked("soci\u00e9t\u00e9", "unknown")
  expect_equal(tidy(robust_test(y ~ x, mixed, clustered(names(mixed)[1]))),
               tidy(robust_test(y ~ x, panel, clustered("firm"))))
})

test_that("column names may hold spaces and accents", {
  skip_if_not(l10n_info()[["UTF-8"]])
  named <- setNames(panel[c("y", "x", "firm", "year")],
                    c("net sales", "co\u00fbt total", "firm", "l'an"))
  fit <- signs_by_firm(named, "`net sales` ~ `co\u00fbt total` | `l'an`", terms = "co\u00fbt total")
  expect_equal(fit[-1], signs_by_firm(panel, y ~ x | year)[-1])
})

test_that("a regressor's size and mean do not matter", {
  for (unit in c(1e12, 1e-12)) {
    scaled <- signs_by_firm(transform(panel, x = x * unit))
    expect_equal(scaled$p.value, expected$p.value)
    expect_equal(scaled$conf.low * unit, expected$conf.low)
  }
  expect_equal(signs_by_firm(transform(panel, x = x + 1e9)), expected, tolerance = 1e-6)
})

test_that("a file read with the wrong separator shows the columns found", {
  text <- capture.output(write.table(panel, sep = ";", row.names = FALSE))
  expect_ipt_error(signs_by_firm(read.csv(text = text)), "`firm.year.x.z.sector.w.y`.*separator")
})

test_that("long formulas run, and too many dummies are refused before they are built", {
  wide <- as.data.frame(matrix(rnorm(400 * 301), 400))
  expected <- unname(coef(summary(lm(V1 ~ ., wide)))[-1, 2])
  written_out <- reformulate(names(wide)[-1], "V1")
  from_outside <- reformulate(paste0("wide$", names(wide)[-1]), "V1")
  for (formula in list(V1 ~ ., written_out, from_outside, lm(written_out, wide))) {
    expect_equal(tidy(robust_test(formula, wide, vcov = "iid"))$std.error, expected)
  }
  long <- data.frame(y = rnorm(2e5), id = 1:2e5)
  expect_ipt_error(robust_test(y ~ factor(id), long), "200,000 dummies.*after the bar")
})

test_that("a stray byte or a colour code in a file's id gives one warning", {
  path <- tempfile(fileext = ".csv")
  for (slip in c("firm06\xff", "\033[31mfirm06\033[0m")) {
    ids <- replace(sprintf("firm%02d", panel$firm), 30, slip)
    writeLines(c("firm,x,y", paste(ids, panel$x, panel$y, sep = ",")), path, useBytes = TRUE)
    heard <- capture_warnings(robust_test(y ~ x | firm, utils::read.csv(path), "firm"))
    expect_length(heard, 1)
    expect_match(heard, "firm06.* differ only in")
  }
})

test_that("options are read in any letter case", {
  run <- function(...) tidy(robust_test(y ~ x, panel, "firm", ...))
  expect_equal(run(vcov = "CR2", alternative = "Less"), run(vcov = "cr2", alternative = "less"))
})
