skip_if_not_installed("dbplyr")

models <- list(
  y ~ x + g | state + year,
  y ~ x | state^g + year[z],
  y ~ x + flag | year | d ~ z,
  y_null ~ x_nan * g_null + log(w) | town,
  y_null ~ g_null:x_nan + kids,
  near_1e9 ~ x + far_apart + area | state,
  y ~ addNA(g_null) + far_apart | state,
  y ~ near_1e9 + z + I(x + 3 * z) + x,
  y ~ I(big^2) + I(big * kids) + I(kids / rooms) + I(-kids %/% rooms) + I(2L * -kids %% 3),
  y ~ 0 + relevel(factor(g), ref = "b") / x + ordered(rooms) + I(year > 2003),
  y ~ I(100000 * x + 0.123456789012 * z + 0.123456789012 * d + 0.123456789012 * w + area * 1e-3),
  y ~ (x + z + g)^2 - x:z + w %in% flag,
  y ~ i(year, z, ref = 2001) + offset(d / 2),
  "y/w ~ log1p( w/1e9 ) + sqrt(w) + exp(-x^2) + abs(z):x + x^2 | year",
  sprintf("y ~ `%1$s` * `group by` + exp(`%1$s`/9)", odd_name)
)

expect_database_agrees <- function(connection) {
  table <- dplyr::tbl(connection, "t")
  never_fetching({
    for (formula in models) expect_same_result(robust_test, formula, table, weights = "w_gaps")
    for (formula in c(y_null ~ x_nan + g + near_1e9 | year, y ~ x + g | d ~ z)) {
      expect_same_result(cluster_test, formula, table, method = "sign", seed = 1, draws = 999)
      expect_same_result(cluster_test, formula, table, method = "jackknife", seed = 1)
      expect_same_result(wild_test, formula, table, weights = "w", seed = 1, draws = 499)
    }
    piped <- dplyr::mutate(dplyr::filter(table, .data$g != "a"), twice = 2 * .data$x)
    expect_same_result(robust_test, y ~ twice + g, piped, design = clustered("state", "year"))
    expect_error(robust_test(y ~ x, table), "without a design needs the rows", class = "ipt_error")
  })
  expect_same_result(robust_test, y_null ~ poly(x, 2) + g, table, design = NULL)
  expect_same_result(cluster_test, y ~ few_treated, table, seed = 1, draws = 199)

  for (formula in c(y ~ log(kids), sqrt(x) ~ z, y ~ I(x / kids), y ~ I(x^0.5), y ~ exp(big))) {
    error_on <- function(data) outcome_of(robust_test, formula, data, clustered("state"))$value
    expected <- error_on(dplyr::collect(table))
    expect_match(expected, "infinite or undefined")
    expect_identical(error_on(table), expected)
    expect_identical(never_fetching(error_on(table)), sub(" \\(the first.*?\\)", "", expected))
  }
  expect_error(robust_test(y ~ poly(x, 2), table, clustered("state")),
               "`poly(x, 2)` cannot be computed in the database", fixed = TRUE, class = "ipt_error")
}

test_that("SQLite gives the results in memory, on a connection that can only read", {
  skip_if_not_installed("RSQLite")
  connection <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
  on.exit(DBI::dbDisconnect(connection))
  DBI::dbWriteTable(connection, "t", awkward_rows())
  DBI::dbExecute(connection, "PRAGMA query_only = ON")
  expect_database_agrees(connection)

  numbered <- function(rows, x = "id % 7") {
    dplyr::tbl(connection, dbplyr::sql(sprintf(
      "WITH RECURSIVE s(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM s LIMIT %d)
       SELECT id, id %% 9 AS g, id %% 5 AS y, %s AS x FROM s", rows, x
    )))
  }
  expect_error(robust_test(y ~ x | id, numbered(2000001), clustered("g")),
               "2,000,001 cells", class = "ipt_error")
  overflows <- "abs(-9223372036854775807 - id / 2500)"
  expect_error(robust_test(y ~ x, numbered(3000, overflows), clustered("g")),
               "could not read the table.*integer overflow", class = "ipt_error")
})

test_that("SQLite's text among numbers is not read as zero, and a failure names its cause", {
  skip_if_not_installed("RSQLite")
  connection <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
  DBI::dbWriteTable(connection, "t", awkward_rows())
  DBI::dbExecute(connection, "UPDATE t SET x = 'n/a' WHERE rowid = 2500")
  table <- dplyr::tbl(connection, "t")
  test <- function() robust_test(y ~ x, table, clustered("state"))
  expect_error(test(), "mixed type", class = "ipt_error")
  expect_error(never_fetching(test()), "`x` is infinite or undefined in 1 row", class = "ipt_error")
  DBI::dbDisconnect(connection)
  expect_error(test(), "could not read the table.*closed", class = "ipt_error")
})

test_that("PostgreSQL gives the results in memory, and a lost connection names its cause", {
  skip_if_not_installed("RPostgreSQL")
  with_postgres(function(connection) {
    DBI::dbWriteTable(connection, "t", awkward_rows(), row.names = FALSE)
    DBI::dbExecute(connection, "UPDATE t SET x_nan = 'NaN' WHERE x_nan IS NULL")
    DBI::dbExecute(connection, "SET default_transaction_read_only = on")
    expect_database_agrees(connection)

    numbered <- function(rows, x = "cos(id)") {
      dplyr::tbl(connection, dbplyr::sql(sprintf(
        "SELECT id, id %% 9 AS g, sin(id) AS y, %s AS x FROM generate_series(1, %d) AS id", x, rows
      )))
    }
    expect_error(robust_test(y ~ x | id, numbered(2000001), clustered("g")),
                 "2,000,001 cells", class = "ipt_error")
    hangs_up <- "CASE WHEN id < 2500 OR NOT pg_terminate_backend(pg_backend_pid()) THEN cos(id) END"
    expect_error(robust_test(y ~ x, numbered(3000, hangs_up), clustered("g")),
                 "could not read the table.*connection", class = "ipt_error")
  })
})
