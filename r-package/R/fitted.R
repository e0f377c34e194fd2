# A fitted model in the place of a formula. Its reader gives the model's own columns on its own
# rows, the places of those rows in the data, and what the engine compares with its refit.

is_fitted_model <- function(formula) {
  !inherits(formula, "formula") && !is.character(formula)
}

read_fitted <- function(model, data, caller, wants_clusters) {
  if (!is.null(data)) require_frame(data)
  kind <- class(model)[1]
  reading <- function() {
    switch(kind,
      lm = ,
      aov = read_lm(model, data, caller),
      glm = read_glm(model, data, caller),
      ivreg = read_ivreg(model, data, caller),
      plm = read_plm(model, data, caller),
      fixest = read_fixest(model, data, caller, wants_clusters),
      fixest_multi = refuse_model("several models from fixest (pick one, as in models[[1]])"),
      refuse_model(paste("of class", kind))
    )
  }
  tryCatch(reading(), error = function(e) {
    if (inherits(e, "ipt_error")) stop(e)
    stop_ipt("The fitted model could not be read: ", trimws(conditionMessage(e)), " Give the data ",
             "that it was fitted on as `data`, or give its formula in its place.")
  })
}

refuse_model <- function(kind) {
  call_engine("refuse_model", extra = list(kind = kind))
}

require_poisson <- function(family, fitter) {
  is_poisson <- family$family %in% c("poisson", "quasipoisson") ||
    identical(family[["varfun"]], "mu")
  if (!is_poisson || family$link != "log") {
    refuse_model(paste("a", family$family, fitter, "with the", family$link, "link"))
  }
}

find_data <- function(expression, places) {
  for (env in places) {
    data <- tryCatch(eval(expression, env), error = function(e) NULL)
    if (is.data.frame(data)) {
      return(data)
    }
  }
  NULL
}

stop_data_not_found <- function() {
  stop_ipt("The fitted model's data could not be found. Give it as `data`.")
}

# Finds the rows of a model frame in the data that was given, or else in the data that was found. If
# that is gone or has changed, the frame stands in, and serves unless a call needs other columns.
locate_frame <- function(frame, given, found, find_rows) {
  data <- if (is.null(given)) found else given
  place <- if (!is.null(data)) checked_place(frame, data, find_rows)
  if (!is.null(given) || is_sound(place)) {
    return(c(place, list(data = data, missing = missing_inputs(frame, data, place$seen))))
  }
  columns <- Filter(function(x) is.null(dim(x)), c(as.list(frame), as.list(attr(frame, "index"))))
  own <- list2DF(columns[!duplicated(names(columns))], nrow(frame))
  list(rows = seq_len(nrow(frame)), data = own, data_is_lost = TRUE)
}

is_sound <- function(place) {
  !is.null(place) && !anyNA(place$rows) && length(place$changed) == 0
}

checked_place <- function(frame, data, find_rows) {
  checked <- function(place) {
    if (is_sound(place)) place$changed <- changed_columns(frame, data, place$rows)
    place
  }
  place <- checked(find_rows(frame, data))
  if (is_sound(place) || !all(all.vars(attr(frame, "terms")) %in% names(data))) {
    return(place)
  }
  # A tibble made of the data has lost its row names, but its values can vouch for its order.
  in_order <- checked(rows_by_position(frame, data))
  if (is_sound(in_order)) in_order else place
}

rows_by_name <- function(frame, data) {
  names <- attr(data, "row.names")
  used <- attr(frame, "row.names")
  list(
    rows = if (identical(used, names)) seq_along(names) else match(used, names),
    seen = match(as.character(names(attr(frame, "na.action"))), names)
  )
}

rows_by_position <- function(frame, data) {
  dropped <- as.integer(attr(frame, "na.action"))
  if (nrow(data) == nrow(frame) + length(dropped)) {
    list(rows = setdiff(seq_len(nrow(data)), dropped), seen = dropped)
  }
}

# A model that was fitted on vectors, as in lm(d$y ~ d$x), numbers its rows whatever d calls them.
rows_of_vectors <- function(frame, data) {
  if (is.character(attr(frame, "row.names"))) {
    return(rows_by_name(frame, data))
  }
  terms <- attr(frame, "terms")
  outcome <- tryCatch(eval(terms[[2]], environment(terms)), error = function(e) NULL)
  is_whole <- NROW(outcome) == nrow(data) || !is.null(rows_by_position(frame, data))
  rows_by_name(frame, list2DF(nrow = if (is_whole) nrow(data) else 0L))
}

row_finder <- function(model) {
  if (is.null(model$call$data)) rows_of_vectors else rows_by_name
}

# Reads d$x as the column x, so that it can be compared with the data.
without_owners <- function(expression) {
  if (function_name(expression) == "$") {
    return(as.name(expression[[3]]))
  }
  if (function_name(expression) %in% rowwise_functions) {
    expression[-1] <- lapply(as.list(expression)[-1], without_owners)
  }
  expression
}

# A term made of these alone has the same value whenever, and beside whichever rows, it is computed.
rowwise_functions <- c(
  "(", "+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "I", "abs", "as.factor", "asinh",
  "exp", "factor", "log", "log10", "log1p", "log2", "offset", "sqrt"
)

# Row names alone do not show that the rows are still the model's, since sorting may reset them.
changed_columns <- function(frame, data, rows) {
  terms <- attr(frame, "terms")
  variables <- term_variables(list(terms))
  # A regressor such as other$x may share its name with a column, and nothing else.
  variables[1] <- list(without_owners(variables[[1]]))
  variables <- Filter(function(x) all(all.vars(x) %in% names(data)), variables)
  is_rowwise <- function(x) all(all.names(x) %in% c(all.vars(x), rowwise_functions))
  is_in_order <- length(rows) == nrow(data) && !is.unsorted(rows)
  differs <- function(name) {
    now <- tryCatch(suppressWarnings(eval(variables[[name]], data, environment(terms))),
                    error = function(e) NULL)
    NROW(now) == nrow(data) &&
      !is_same(if (is_in_order) now else take_rows(now, rows), frame[[name]])
  }
  checked <- names(Filter(is_rowwise, variables))
  if (length(checked) > 0) {
    return(Filter(differs, checked))
  }
  if (all(vapply(names(variables), differs, TRUE))) names(variables)
}

is_same <- function(now, then) {
  if (identical(now, then)) {
    return(TRUE)
  }
  is_number <- function(x) is.numeric(x) || is.logical(x)
  now <- plain_column(now)
  then <- plain_column(then)
  if (!is_number(now) || !is_number(then)) {
    return(identical(as.character(now), as.character(then)))
  }
  # A file that was written and read again has lost its last digits.
  length(now) == length(then) && isTRUE(all(abs(now - then) <= 1e-7 * abs(then)))
}

# Tells which columns lack a value in the rows that the model dropped, for the result's notes.
missing_inputs <- function(frame, data, rows, formula = attr(frame, "terms")) {
  rows <- rows[!is.na(rows)]
  find <- function(names) {
    columns <- Filter(is.atomic, .subset(data, intersect(names, names(data))))
    found <- lapply(columns, function(x) rows[any_in_row(is.na(take_rows(x, rows)))])
    found[lengths(found) > 0]
  }
  list(missing_outcome = find(all.vars(formula[[2]])),
       missing_regressors = find(all.vars(formula[[3]])))
}

put_fitted <- function(request, fitted) {
  put <- function(name, values, as_type = identity) {
    if (!is.null(values)) put_array(request, c("fitted", name), as_type(values))
  }
  for (name in c("rows", "seen")) put(name, fitted[[name]], as.integer)
  for (name in c("coefficients", "weights", "residuals", "tolerance", "data_rows")) {
    put(name, unname(fitted[[name]]), as.double)
  }
  for (name in c("changed", "clusters", "family", "data_is_lost")) put(name, fitted[[name]])
  put("names", as.character(names(fitted$coefficients)))
  put("effects", as.character(fitted[["effects"]]))
  put_own_ids(request, fitted)
  for (role in names(fitted[["missing"]])) {
    rows <- fitted$missing[[role]]
    for (name in names(rows)) put_array(request, c(role, name), rows[[name]])
  }
  if (!is.null(fitted[["notes"]])) put_array(request, "input_notes", fitted$notes)
}

# Sends the effects, slopes and clusters that are no column of the data.
put_own_ids <- function(request, fitted) {
  for (name in names(fitted[["categories"]])) {
    ids <- plain_column(fitted$categories[[name]])
    put_categories(request, c("fitted", "categories", name), ids)
  }
  for (name in names(fitted[["numbers"]])) {
    put_array(request, c("fitted", "numbers", name), as.double(fitted$numbers[[name]]))
  }
}
