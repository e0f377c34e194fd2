# A dbplyr table: what the engine must know to write SQL, and the way to run it.

dialects <- c(
  SQLiteConnection = "sqlite", PostgreSQLConnection = "postgres", PqConnection = "postgres",
  PostgreSQL = "postgres", duckdb_connection = "duckdb"
)

# SQLite's types belong to values, so a column that is computed has none until rows are read.
typed_rows <- 1000

open_table <- function(data) {
  connection <- dbplyr::remote_con(data)
  known <- vapply(names(dialects), inherits, TRUE, x = connection)
  if (!any(known)) {
    stop_ipt("`data` is a table on a ", class(connection)[1], ", but ipt writes SQL for ",
             "PostgreSQL, SQLite and DuckDB only. Bring the rows into memory with collect().")
  }
  run <- function(sql) reading(fetch_all(connection, sql))
  query <- reading(as.character(dbplyr::sql_render(data)))
  first <- run(paste0("SELECT * FROM (", query, "\n) AS t LIMIT ", typed_rows))
  if (nrow(first) == 0) stop_ipt("`data` has no rows.")
  described <- list(
    dialect = dialects[known][[1]], query = query, names = names(first),
    kinds = vapply(first, column_kind, "", USE.NAMES = FALSE)
  )
  list(described = described, run = run)
}

column_kind <- function(column) {
  if (is.logical(column)) {
    return("flag")
  }
  if (inherits(column, c("integer", "integer64"))) {
    return("integer")
  }
  if (is.numeric(column)) "number" else "other"
}

# RPostgreSQL's dbGetQuery hides a failure, and returns NULL.
fetch_all <- function(connection, sql) {
  result <- DBI::dbSendQuery(connection, sql)
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  DBI::dbFetch(result, n = -1)
}

# RSQLite only warns when it reads the text in a column of numbers as zero.
reading <- function(step) {
  fail <- function(problem) {
    stop_ipt("The database could not read the table: ", trimws(conditionMessage(problem)),
             "\nCheck the connection, and that the table can be read.")
  }
  tryCatch(error = fail, withCallingHandlers(step, warning = function(problem) {
    said <- conditionMessage(problem)
    if (grepl("mixed type", said, fixed = TRUE)) stop(said)
  }))
}
