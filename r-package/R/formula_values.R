# Evaluates a formula's variables on all rows, and finds the rows in which they are missing.

evaluate_variables <- function(request, variables, inputs, data, plan, env) {
  rows <- nrow(data)
  frame <- list()
  remarks <- list()
  for (name in names(variables)) {
    variable <- variables[[name]]
    values <- if (is.name(variable) && name %in% names(inputs)) {
      inputs[[name]]
    } else {
      tryCatch(evaluate_variable(variable, inputs, env), error = identity)
    }
    if (is.call(variable) && has_failed(values)) {
      ids <- lapply(c(plan$categories, plan$numbers), named_column, data = data)
      retried <- on_complete_rows(variable, inputs, ids, rows, env)
      if (!is.null(retried)) {
        values <- retried
        remarks$input_notes <- c(remarks$input_notes, paste0(
          "`", name, "` takes no missing values, so it was computed on the complete rows."
        ))
      }
    }
    remarks$input_warnings <- c(remarks$input_warnings, idle_lag_warning(name, variable, values))
    frame[[name]] <- evaluating(checked_values(name, values, rows))
  }
  for (kind in names(remarks)) put_array(request, kind, remarks[[kind]])
  frame
}

idle_lag_warning <- function(name, variable, values) {
  if (is.call(variable) && "lag" %in% all.names(variable) && !is.null(attr(values, "tsp"))) {
    paste0("In `", name, "`, stats::lag() leaves every value in its row. Make the lag a column ",
           "first, or give a plm::pdata.frame as `data`.")
  }
}

# The engine reports undefined values itself, with their count, so R's warnings are not shown.
evaluate_variable <- function(variable, inputs, env) {
  if (is_indicator_call(variable, env)) {
    return(suppressWarnings(evaluate_indicators(variable, inputs, env)))
  }
  has_warned <- FALSE
  values <- withCallingHandlers(eval(variable, inputs, env), warning = function(w) {
    has_warned <<- TRUE
    tryInvokeRestart("muffleWarning")
  })
  whole <- vapply(inputs, function(x) is.integer(x) && is.numeric(x), TRUE)
  if (!has_warned || !any(whole)) {
    return(values)
  }
  # Integers overflow with a warning. Making them doubles from the start would rename levels.
  inputs[whole] <- lapply(inputs[whole], `+`, 0)
  suppressWarnings(eval(variable, inputs, env))
}

has_failed <- function(values) {
  inherits(values, "error") || (is.atomic(values) && anyNA(values) && all(is.na(values)))
}

# One missing value stops poly(x, 2), and leaves nothing of x - mean(x). NULL if that is not why.
on_complete_rows <- function(variable, inputs, ids, rows, env) {
  attempt <- function() {
    columns <- Filter(is.atomic, c(inputs, ids))
    complete <- which(Reduce(`&`, lapply(columns, stats::complete.cases)))
    values <- evaluate_variable(variable, lapply(inputs, take_rows, complete), env)
    some_are_left <- length(complete) %in% seq_len(rows - 1)
    if (some_are_left && NROW(values) == length(complete) && !anyNA(values)) {
      take_rows(values, match(seq_len(rows), complete))
    }
  }
  tryCatch(attempt(), error = function(e) NULL)
}

checked_values <- function(name, values, rows) {
  if (inherits(values, "error")) stop(conditionMessage(values))
  values <- plain_column(values)
  if (is.null(values) || !is.atomic(values) || is.complex(values) || is.raw(values)) {
    stop("`", name, "` must hold numbers or categories, but is of type ", typeof(values), ".")
  }
  if (NROW(values) != rows) {
    stop("`", name, "` must have one value a row, but has ", NROW(values), " for ", rows, " rows.")
  }
  values
}

take_rows <- function(values, rows) {
  if (is.null(dim(values))) {
    return(values[rows])
  }
  structure(values[rows, , drop = FALSE], indicators = attr(values, "indicators"))
}

# Lists the missing rows under the column that lacks a value there, or else under the term.
put_missing <- function(request, frame, variables, inputs, env) {
  missing <- list(missing_regressors = list(), missing_outcome = list())
  for (j in which(vapply(frame, anyNA, TRUE))) {
    role <- if (j == 1) "missing_outcome" else "missing_regressors"
    found <- missing_rows(names(frame)[j], frame[[j]], variables[[j]], inputs, env)
    for (name in names(found)) missing[[role]][[name]] <- c(missing[[role]][[name]], found[[name]])
  }
  for (role in names(missing)) {
    for (name in names(missing[[role]])) put_array(request, c(role, name), missing[[role]][[name]])
  }
}

any_in_row <- function(flags) {
  if (is.null(dim(flags))) flags else rowSums(flags) > 0
}

missing_rows <- function(name, values, variable, inputs, env) {
  rows <- unname(which(any_in_row(is.na(values))))
  found <- lapply(Filter(is.atomic, inputs[intersect(variable_names(variable), names(inputs))]),
                  function(input) rows[any_in_row(is.na(take_rows(plain_column(input), rows)))])
  rest <- setdiff(rows, unlist(found))
  if (length(rest) > 0) {
    is_undefined <- is_nan_at(values, rest) | hides_nan(variable, rest, inputs, env)
    # Without the term's inputs, as in other$x, a NaN cannot be told from a missing value.
    if (function_name(variable) %in% c("$", "[[", "[")) is_undefined <- FALSE
    found[[name]] <- rest[!is_undefined]
  }
  found[lengths(found) > 0]
}

is_nan_at <- function(values, rows) {
  if (!is.double(values) || NROW(values) < max(rows)) {
    return(logical(length(rows)))
  }
  any_in_row(is.nan(take_rows(values, rows)))
}

# These turn a NaN into NA, so that I(log(x) > 0) would pass for missing where x is negative.
nan_hiding_operators <- c("(", "!", "&", "|", "<", "<=", ">", ">=", "==", "!=", "+", "-", "*", "/")
nan_hiding_functions <- c(
  "I", "as.integer", "as.numeric", "cut", "factor", "findInterval", "ifelse"
)

hides_nan <- function(expression, rows, inputs, env) {
  name <- function_name(expression)
  arguments <- if (name %in% nan_hiding_operators) {
    as.list(expression)[-1]
  } else if (name %in% nan_hiding_functions) {
    as.list(expression)[2]
  }
  flags <- lapply(Filter(is.call, arguments), function(argument) {
    values <- tryCatch(evaluate_variable(argument, inputs, env), error = function(e) NULL)
    is_nan_at(values, rows) | hides_nan(argument, rows, inputs, env)
  })
  Reduce(`|`, flags, FALSE)
}
