# Models from fixest. They keep no columns, so fixest's own model.matrix method makes them again.

read_fixest <- function(model, data, caller, wants_clusters) {
  check_fixest(model)
  place <- locate_fixest(model, data, caller)
  if (place$data_rows != nrow(place$data)) {
    return(c(place, list(formula = fixest_text(model))))
  }
  # fixest takes the subset before it evaluates anything, and each later selection afterwards.
  sample <- if (is.null(place$subset)) place$data else place$data[place$subset, , drop = FALSE]
  selections <- model[["obs_selection"]]
  selections$subset <- NULL
  used <- Reduce(`[`, selections, seq_len(nrow(sample)))
  seen <- seq_len(place$data_rows)
  if (!is.null(place$subset)) seen <- seen[place$subset]
  on_rows <- function(expression) {
    take_rows(eval(expression, sample, asNamespace("fixest")), used)
  }
  fitted <- c(
    list(
      formula = fixest_text(model), data = place$data, data_rows = place$data_rows,
      data_is_lost = place$data_is_lost, rows = seen[used], seen = seen,
      missing = missing_inputs(NULL, place$data, seen[-used], model$fml),
      coefficients = model[["coefficients"]], tolerance = model[["fixef.tol"]],
      weights = fixest_extra(model, "weights", used, on_rows),
      offset = fixest_extra(model, "offset", used, on_rows)
    ),
    fixest_columns(model, sample, used),
    fixest_effects(model, place$data, on_rows,
                   if (wants_clusters) fixest_clusters(model, sample, used))
  )
  if (model$method == "feols") {
    fitted$residuals <- model[["residuals"]]
  } else {
    fitted$family <- "poisson"
    if (!is.null(model[["y"]]) && !is_same(fitted$outcome, model$y)) {
      fitted$changed <- deparse1(model$fml[[2]])
    }
  }
  if (isTRUE(model[["is_sunab"]])) {
    fitted$notes <- paste("The terms of sunab() are tested cohort by cohort.",
                          "event_study gives the effects by period, and their average.")
  }
  fitted
}

check_fixest <- function(model) {
  if (!requireNamespace("fixest", quietly = TRUE)) {
    stop_ipt("Reading a model from fixest needs that package. Install it, or give the formula.")
  }
  if (isTRUE(model[["is_fit"]]) || !model$method %in% c("feols", "fepois", "feglm")) {
    fitter <- paste0(model$method, if (isTRUE(model[["is_fit"]])) ".fit")
    refuse_model(paste0("a model from fixest::", fitter))
  }
  if (model$method != "feols") require_poisson(model$family, "feglm")
  has_no_rows <- isTRUE(model[["lean"]]) && is.null(model[["obs_selection"]])
  if (has_no_rows && model$nobs != model$nobs_origin) {
    refuse_model("a model fitted with lean = TRUE that cannot say which rows it used")
  }
}

# With data.save and a subset, fixest saves only the subset's rows of the columns that it used.
locate_fixest <- function(model, data, caller) {
  subset <- model[["obs_selection"]][["subset"]]
  saved <- model[["data"]]
  is_whole <- !is.null(saved) && is.null(subset)
  if (is.null(data)) {
    data <- if (is_whole) saved else find_data(model$call$data, c(model[["call_env"]], caller))
    matches <- function(name) identical(data[[name]][subset], saved[[name]])
    if (!is.null(saved) && !is_whole &&
          (NROW(data) != model$nobs_origin || !all(vapply(names(saved), matches, TRUE)))) {
      return(list(data = saved, data_rows = nrow(saved), data_is_lost = TRUE))
    }
  }
  if (is.null(data)) stop_data_not_found()
  list(data = data, data_rows = model$nobs_origin, subset = subset, rows = integer())
}

fixest_text <- function(model) {
  parts <- model$fml_all
  offset <- model[["model_info"]][["offset"]]
  linear <- formula_text(model$fml)
  if (!is.null(offset) && !grepl("offset(", linear, fixed = TRUE)) {
    linear <- paste0(linear, " + offset(", offset, ")")
  }
  paste(c(
    linear, if (!is.null(parts[["fixef"]])) deparse1(parts$fixef[[2]]),
    if (is_second_stage(model)) formula_text(parts$iv)
  ), collapse = " | ")
}

is_second_stage <- function(model) {
  isTRUE(model[["iv"]]) && model$iv_stage == 2
}

# A lean model keeps only the text of its weights and offset.
fixest_extra <- function(model, name, used, on_rows) {
  text <- model[["model_info"]][[name]]
  if (length(model[[name]]) == length(used)) {
    return(model[[name]])
  }
  if (!is.null(text)) on_rows(str2lang(text))
}

fixest_columns <- function(model, sample, used) {
  model$data <- with_fixest_functions(sample, model$fml_all)
  part <- function(type) {
    values <- suppressWarnings(
      stats::model.matrix(model, type = type, na.rm = FALSE, collin.rm = FALSE)
    )
    if (NROW(values) == length(used) && !is.unsorted(used)) values else take_rows(values, used)
  }
  # The coefficients say which columns the model kept.
  names <- as.character(names(model[["coefficients"]]))
  is_first_stage <- isTRUE(model[["iv"]]) && !is_second_stage(model)
  columns <- if (length(names) > 0) matrix_columns(part(if (is_first_stage) "iv.rhs1" else "rhs"))
  fitted <- list(outcome = part("lhs"), has_intercept = "(Intercept)" %in% names)
  if (is_second_stage(model)) {
    fitted$endogenous <- intersect(model$iv_endo_names_fit, names)
    is_endogenous <- paste0("fit_", names(columns)) %in% fitted$endogenous
    names(columns)[is_endogenous] <- paste0("fit_", names(columns)[is_endogenous])
    instruments <- matrix_columns(part("iv.inst"))
    fitted$instruments <- Filter(function(column) !isTRUE(all(column$values == 0)), instruments)
  }
  names <- setdiff(names, "(Intercept)")
  fitted$changed <- setdiff(names, names(columns))
  fitted$regressors <- with_term_sources(columns[intersect(names, names(columns))], model$fml)
  fitted[lengths(fitted) > 0]
}

# Unless it is attached, fixest does not always find its own i() and l(), but it looks in the data.
with_fixest_functions <- function(sample, formulas) {
  called <- intersect(unlist(lapply(formulas, all.names)), getNamespaceExports("fixest"))
  called <- setdiff(called, c(names(sample), unlist(lapply(formulas, all.vars))))
  if (length(called) == 0 || "package:fixest" %in% search()) {
    return(sample)
  }
  shape <- attributes(sample)
  shape[c("names", "class")] <- list(c(names(sample), called), "data.frame")
  `attributes<-`(c(unclass(sample), lapply(called, getExportedValue, ns = "fixest")), shape)
}

# fixest does not say which term made a column, and `terms = "sector"` should find its dummies.
with_term_sources <- function(columns, formula) {
  labels <- attr(stats::terms(formula), "term.labels")
  for (name in setdiff(names(columns), labels)) {
    makers <- labels[startsWith(name, labels) & grepl(":", name) == grepl(":", labels)]
    if (length(makers) > 0) columns[[name]]$source <- makers[which.max(nchar(makers))]
  }
  columns
}

# Writes effects and clusters as the engine reads them. What the data lacks goes with them.
fixest_effects <- function(model, data, on_rows, clusters) {
  own <- list(categories = clusters$categories, numbers = list())
  rewrite <- function(expression, form = "categories") {
    operator <- function_name(expression)
    if (operator %in% c("^", "[[", "(") && form == "categories") {
      forms <- c(form, if (operator == "[[") "numbers" else form)
      parts <- Map(rewrite, as.list(expression)[-1], forms[seq_along(expression[-1])])
      return(paste0(paste(parts, collapse = operator), if (operator == "[[") "]]"))
    }
    column <- if (form == "categories") without_factor_call(expression) else expression
    name <- gsub("`", "", deparse1(column), fixed = TRUE)
    if (!is.name(column) || !name %in% names(data)) own[[form]][[name]] <<- on_rows(column)
    paste0("`", name, "`")
  }
  as_text <- function(terms) unname(vapply(terms, function(term) rewrite(str2lang(term)), ""))
  effects <- as_text(model[[if (is.null(model[["fixef_terms"]])) "fixef_vars" else "fixef_terms"]])
  clusters <- c(gsub("`", "", as_text(clusters$terms), fixed = TRUE), names(clusters$categories))
  c(own, list(effects = effects, clusters = clusters))
}

without_factor_call <- function(expression) {
  is_declared <- function_name(expression) %in% c("factor", "as.factor") && length(expression) == 2
  if (is_declared) expression[[2]] else expression
}

# Returns the clusters of the standard errors that the model prints, which may be fixest's default.
fixest_clusters <- function(model, sample, used) {
  request <- model[["summary_flags"]][["vcov"]]
  if (inherits(request, "fixest_vcov_request") && length(request$vcov_vars) > 0) {
    categories <- lapply(request$vcov_vars, function(values) {
      if (length(values) == model$nobs) values else Reduce(`[`, model$obs_selection, values)
    })
    # Clusters that were given as vectors take the name of a column that equals them, if any does.
    names(categories) <- vapply(seq_along(categories), function(j) {
      is_equal <- vapply(sample, function(x) identical(x[used], categories[[j]]), TRUE)
      c(names(which(is_equal)), paste("cluster vector", j))[1]
    }, "")
    return(list(categories = categories))
  }
  covariance <- model[["cov.scaled"]]
  if (is.null(covariance) && length(model[["coefficients"]]) > 0) {
    covariance <- suppressMessages(suppressWarnings(stats::vcov(model, attr = TRUE)))
  }
  type <- c(attr(covariance, "type", exact = TRUE), attr(covariance, "vcov_type"), "")[1]
  if (startsWith(type, "Clustered (")) {
    list(terms = strsplit(substring(type, 12, nchar(type) - 1), " & ", fixed = TRUE)[[1]])
  }
}
