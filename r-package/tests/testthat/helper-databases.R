odd_name <- "it's \"a\"; drop table t; --"

awkward_rows <- function(rows = 3000) {
  set.seed(1)
  state <- sample.int(30, rows, TRUE)
  by_state <- function() stats::rnorm(rows) + stats::rnorm(30)[state]
  with_gaps <- function(values, gap) replace(values, stats::runif(rows) < 0.05, gap)
  data <- data.frame(
    state, year = sample(2001:2006, rows, TRUE), x = by_state(), z = by_state(),
    g = sample(c("b", "a", "C"), rows, TRUE), flag = stats::runif(rows) < 0.4,
    w = stats::runif(rows, 0.5, 3), near_1e9 = 1e9 + stats::rnorm(rows),
    far_apart = 1e5 * state + stats::rnorm(rows), big = 1000000000L + sample.int(1e9, rows),
    kids = sample(0:6, rows, TRUE), rooms = sample.int(4, rows, TRUE),
    area = stats::rnorm(30)[state], few_treated = as.double(state <= 3)
  )
  noise <- by_state()
  data$d <- data$z + noise + stats::rnorm(rows)
  data$y <- 0.1 * data$x + 0.1 * data$d + noise
  data$y_null <- with_gaps(data$y, NA)
  data$x_nan <- with_gaps(data$x, NaN)
  data$g_null <- with_gaps(data$g, NA)
  data$w_gaps <- with_gaps(with_gaps(data$w, 0), NA)
  data$town <- with_gaps(with_gaps(paste0("t", state), " "), NA)
  data[[odd_name]] <- stats::rnorm(rows)
  data[["group by"]] <- sample(c("o'neil", "say \"hi\"", "a b; select", "NULL", "from"), rows, TRUE)
  data
}

# Treats every table as too large to fetch, so that only sums can have given a result.
never_fetching <- function(code) {
  engine_info()
  rJava::.jcall("java/lang/System", "S", "setProperty", "ipt.fetchedRows", "0")
  on.exit(rJava::.jcall("java/lang/System", "S", "clearProperty", "ipt.fetchedRows"))
  code
}

# Returns the result or the error's message, and the warnings.
outcome_of <- function(test, ...) {
  warned <- character()
  value <- withCallingHandlers(
    tryCatch(test(...), ipt_error = conditionMessage),
    ipt_warning = function(w) {
      warned <<- c(warned, conditionMessage(w))
      invokeRestart("muffleWarning")
    }
  )
  list(value = value, warned = warned)
}

expect_same_result <- function(test, formula, table, ..., design = clustered("state")) {
  expected <- outcome_of(test, formula, dplyr::collect(table), design, ...)
  found <- outcome_of(test, formula, table, design, ...)
  for (outcome in list(expected, found)) if (is.character(outcome$value)) stop(outcome$value)
  # Number by number, since in a whole column the largest would hide the others.
  numbers <- function(outcome) unlist(Filter(is.numeric, tidy(outcome$value)))
  testthat::expect_identical(is.na(numbers(found)), is.na(numbers(expected)))
  testthat::expect_lt(max(abs(numbers(found) / numbers(expected) - 1), na.rm = TRUE), 1e-8)
  testthat::expect_equal(glance(found$value), glance(expected$value), tolerance = 1e-8)
  printed <- function(outcome) utils::capture.output(print(outcome$value))
  testthat::expect_identical(printed(found), printed(expected))
  testthat::expect_identical(found$value$notes, expected$value$notes)
  testthat::expect_identical(found$warned, expected$warned)
}

# Starts a server in a temporary folder, which listens only on a socket there.
with_postgres <- function(use) {
  programs <- Sys.glob(c("/usr/lib/postgresql/*/bin/pg_ctl", Sys.which("pg_ctl")))
  testthat::skip_if(length(programs) == 0, "PostgreSQL's server is not installed")
  # R's own temporary folder is closed to other users, and the server refuses to run as root.
  folder <- tempfile("ipt", dirname(tempdir()))
  dir.create(folder, mode = "0700")
  on.exit(unlink(folder, recursive = TRUE))
  is_root <- Sys.info()[["effective_user"]] == "root"
  if (is_root) system2("chown", c("nobody", shQuote(folder)))
  control <- function(...) {
    command <- c(if (is_root) c("runuser", "-u", "nobody", "--"), programs[1], "-D",
                 file.path(folder, "data"), ...)
    home <- setwd(folder)
    on.exit(setwd(home))
    said <- system2(command[1], shQuote(command[-1]), stdout = TRUE, stderr = TRUE)
    if (!is.null(attr(said, "status"))) stop(paste(said, collapse = "\n"))
  }
  control("init", "-o", "--no-sync --auth=trust --username=ipt --encoding=UTF8 --no-locale")
  control("start", "--wait", "-l", file.path(folder, "log"),
          "-o", paste("-c listen_addresses= -c fsync=off -p 5432 -k", folder))
  on.exit(control("stop", "--mode=immediate"), add = TRUE, after = FALSE)
  connection <- DBI::dbConnect(
    RPostgreSQL::PostgreSQL(), host = folder, port = 5432, user = "ipt", dbname = "postgres"
  )
  on.exit(DBI::dbDisconnect(connection), add = TRUE, after = FALSE)
  use(connection)
}
