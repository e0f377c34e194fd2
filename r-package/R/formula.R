# Reads a formula as lm does: terms are evaluated on all rows, and dummies are made on the rows that
# the engine then finds complete.

formula_text <- function(formula) {
  if (inherits(formula, "formula")) {
    return(deparse1(formula, width.cutoff = 500L))
  }
  if (!is.character(formula) || length(formula) != 1 || is.na(formula)) {
    stop_ipt("`formula` must be a formula such as y ~ x, but is a ", class(formula)[1], ".")
  }
  formula
}

put_formula <- function(request, plan, data, env) {
  parts <- formula_parts(plan, data, env)
  variables <- term_variables(parts)
  inputs <- formula_inputs(request, variables, data, env)
  env <- with_hidden_columns(variables, data, env)
  frame <- evaluate_variables(request, variables, inputs, data, plan, env)
  put_missing(request, frame, variables, inputs, env)
  dropped <- run_job(request, "complete_rows")$dropped
  if (length(dropped) > 0) frame <- lapply(frame, take_rows, seq_len(nrow(data))[-dropped])
  has_intercept <- attr(parts$regressors, "intercept") == 1
  expand <- function(terms, has_constant = TRUE) {
    if (!is.null(terms)) expand_terms(request, terms, frame, has_constant)
  }
  endogenous <- expand(parts$endogenous)
  put_model_columns(request, list(
    outcome = if (is_numeric_column(frame[[1]])) frame[[1]],
    offset = summed_offsets(parts, frame),
    has_intercept = has_intercept,
    regressors = c(expand(parts$regressors, has_intercept || plan$has_effects), endogenous),
    endogenous = if (!is.null(endogenous)) as.character(names(endogenous)),
    instruments = expand(parts$instruments)
  ))
}

evaluating <- function(step) {
  tryCatch(step, error = function(e) {
    stop_ipt("The formula could not be evaluated: ", conditionMessage(e))
  })
}

# Returns the terms of the regressors and, with instruments, of the two sides of `d ~ z`.
formula_parts <- function(plan, data, env) {
  texts <- plan[intersect(c("regressors", "endogenous", "instruments"), names(plan))]
  parts <- tryCatch(
    {
      outcome <- str2lang(plan$outcome)
      sides <- lapply(texts, str2lang)
      taken <- c(plan$categories, plan$numbers, unlist(lapply(sides[-1], all.vars)))
      lapply(sides, function(side) {
        formula <- stats::as.formula(call("~", outcome, side), env = env)
        if ("." %in% all.vars(side)) {
          others <- as.list(data)[setdiff(names(data), taken)]
          formula <- stats::formula(stats::terms(formula, data = others, simplify = TRUE))
        }
        stats::terms(formula)
      })
    },
    error = function(e) stop_ipt("The formula does not parse: ", conditionMessage(e))
  )
  for (terms in parts) refuse_outcome_as_regressor(terms)
  parts
}

refuse_outcome_as_regressor <- function(terms) {
  outcome <- rownames(attr(terms, "factors"))[1]
  if (any(attr(terms, "term.labels") == outcome)) {
    stop_ipt("The outcome `", outcome, "` is also among the regressors. Leave it out of them.")
  }
}

# Lists the expressions that terms are made of, the outcome first, named as in a model frame.
term_variables <- function(parts) {
  listed <- lapply(parts, function(terms) as.list(attr(terms, "variables"))[-1])
  variables <- unlist(listed, recursive = FALSE, use.names = FALSE)
  names(variables) <- vapply(variables, function(variable) {
    if (is.name(variable)) as.character(variable) else deparse1(variable, width.cutoff = 500L)
  }, "")
  variables[!duplicated(names(variables))]
}

# Like all.vars, but `other$x` uses `other` alone, and `function(v) v + x` uses `x` alone.
variable_names <- function(expression) {
  if (!is.call(expression) || !any(c("$", "function", "::", "i", "~") %in% all.names(expression))) {
    return(all.vars(expression))
  }
  parts <- as.list(expression)[-1]
  switch(function_name(expression),
    "::" = ,
    "~" = character(),
    "$" = variable_names(parts[[1]]),
    "function" = setdiff(variable_names(parts[[2]]), names(parts[[1]])),
    "i" = unique(sub("^i[.]", "", unlist(lapply(parts, variable_names)))),
    unique(unlist(lapply(parts, variable_names)))
  )
}

# The name of the function that an expression calls, without its package, or "".
function_name <- function(expression) {
  head <- if (is.call(expression)) expression[[1]]
  if (is.call(head) && identical(head[[1]], quote(`::`))) head <- head[[3]]
  if (is.name(head)) as.character(head) else ""
}

# Returns the columns that the terms read, and tells the engine what it must check in them.
formula_inputs <- function(request, variables, data, env) {
  used <- as.character(unique(unlist(lapply(variables, variable_names))))
  outside <- mget(setdiff(used, names(data)), env, ifnotfound = list(NULL), inherits = TRUE)
  called <- all.names(as.call(c(quote(list), variables)))
  # A function may be an argument, as in ave(x, id, FUN = mean), but is no term.
  is_found <- function(name) {
    !is.null(outside[[name]]) && !(is.function(outside[[name]]) && name %in% names(variables))
  }
  outside <- outside[Filter(is_found, names(outside))]
  put_array(request, "variables", setdiff(used, names(outside)))
  if (!all(used %in% c(names(data), names(outside)))) run_job(request, "complete_rows")
  # Only a panel's own `[[` gives columns that know their periods.
  inputs <- lapply(stats::setNames(nm = intersect(used, names(data))), function(name) data[[name]])
  inputs <- c(inputs, Filter(function(x) !is.function(x) && NROW(x) == nrow(data), outside))
  kept_classes <- c("pseries", if ("as_factor" %in% called) "haven_labelled")
  for (name in names(inputs)) {
    values <- plain_column(inputs[[name]])
    put_text_variable(request, name, values)
    if (!inherits(inputs[[name]], kept_classes)) inputs[[name]] <- values
    inputs[[name]] <- tidy_input(inputs[[name]], keeps_nan = "is.nan" %in% called)
  }
  inputs
}

# get(name) and case_when(x > 0 ~ 1) read columns that no variable names. These come before the
# caller's own variables, as in lm.
with_hidden_columns <- function(variables, data, env) {
  called <- unlist(lapply(variables, all.names))
  if (!any(c("~", "eval", "get", "get0", "mget") %in% called)) {
    return(env)
  }
  columns <- as.list(data)[nzchar(names(data)) & !duplicated(names(data))]
  list2env(lapply(columns, function(x) tidy_input(plain_column(x), FALSE)), parent = env)
}

put_text_variable <- function(request, name, values) {
  path <- c("text_variables", name)
  if (is.character(values) && is.null(dim(values))) put_categories(request, path, values)
  if (is.factor(values)) {
    put_array(request, c(path, "labels"), levels(values)[tabulate(values, nlevels(values)) > 0])
  }
}

# A NaN in the data is a missing value. Any that is left in a term then comes from its arithmetic.
tidy_input <- function(values, keeps_nan) {
  if (is.character(values)) {
    distinct <- unique(as.vector(values[!is.na(values)]))
    if (!is_ascii(distinct)) values[!is.na(values)] <- as_utf8(values[!is.na(values)])
  }
  if (is.double(values) && !keeps_nan && anyNA(values)) values[is.nan(values)] <- NA
  values
}

is_numeric_column <- function(x) {
  (is.numeric(x) || is.logical(x)) && NCOL(x) == 1
}

summed_offsets <- function(parts, frame) {
  if (any(lengths(lapply(parts[-1], attr, "offset")) > 0)) {
    stop_ipt("offset() belongs among the regressors, before the first bar.")
  }
  offsets <- frame[attr(parts$regressors, "offset")]
  for (name in names(offsets)) {
    if (!is_numeric_column(offsets[[name]])) stop_ipt("`", name, "` must be one numeric column.")
  }
  Reduce(`+`, lapply(offsets, as.double))
}
