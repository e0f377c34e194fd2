# Runs a call on a dbplyr table, by the steps that the engine's Dialogue class describes.

is_remote <- function(data) {
  inherits(data, "tbl_sql")
}

run_remote <- function(operation, formula, data, design, arguments, caller, extra) {
  table <- open_table(data)
  state <- c(table$described, list(operation = operation))
  model <- c(extra, list(formula = formula_text(formula), design = unclass(design)))
  run_on <- function(frame, more = list()) {
    run_on_model(operation, formula, frame, design, arguments, caller, c(extra, more))
  }
  repeat {
    step <- call_engine("remote", arguments, c(model, list(remote = state)))
    if (!is.null(step[["spell"]])) {
      state$spelled <- vapply(step[["spell"]], spelled_variable, "", USE.NAMES = FALSE)
    } else if (!is.null(step[["query"]])) {
      result <- table$run(step[["query"]])
      state[[step[["name"]]]] <- lapply(result[!grepl("^c[0-9]+$", names(result))], as.double)
    } else {
      break
    }
  }
  cells <- step[["cells"]]
  if (!is.null(cells)) {
    keys <- stats::setNames(as.list(result)[cells$columns], cells$names)
    step <- run_on(list2DF(c(keys, cells$added)), list(remote = state))
    if (is.null(step[["fetch"]])) {
      return(step)
    }
  }
  run_on(stats::setNames(table$run(step$fetch$query), step$fetch$names))
}

spelled_variable <- function(text) {
  tryCatch(deparse1(str2lang(text), backtick = TRUE, control = NULL), error = function(e) {
    stop_ipt("The formula does not parse: ", conditionMessage(e))
  })
}
