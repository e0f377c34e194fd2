# Sends a model and runs an operation on it. `caller` is where a formula given as text looks for
# variables, and `extra` holds further entries of the request.
run_on_model <- function(operation, formula, data, design, arguments, caller, extra = list()) {
  if (missing(formula)) stop_ipt("`formula` is missing. Give one such as y ~ x.")
  if (missing(data)) data <- NULL
  if (inherits(data, "ipt_design")) {
    stop_ipt("The design stands in the place of `data`. Give it by name: design = ...")
  }
  design <- as_design(design)
  fitted <- if (is_fitted_model(formula)) read_fitted(formula, data, caller, is.null(design))
  if (!is.null(fitted)) {
    formula <- fitted$formula
    data <- fitted$data
  }
  if (is.null(data)) stop_ipt("`data` is missing. Give a data frame.")
  if (is_remote(data)) {
    return(run_remote(operation, formula, data, design, arguments, caller, extra))
  }
  if (inherits(data, "pdata.frame")) data <- with_panel_index(data)
  with_request(function(request) {
    put_entries(request, "options", arguments)
    put_argument(request, "design", unclass(design))
    for (name in names(extra)) put_argument(request, name, extra[[name]])
    put_array(request, "formula", formula_text(formula))
    if (!is.null(fitted)) put_fitted(request, fitted)
    plan <- put_data(request, data)
    if (is.null(fitted)) {
      env <- if (is.null(environment(formula))) caller else environment(formula)
      put_formula(request, plan, data, env)
    } else {
      put_model_columns(request, fitted)
    }
    run_job(request, operation, arguments[["progress"]])
  })
}

run_test <- function(test, formula, data, design, arguments, caller) {
  new_result(run_on_model("test", formula, data, design, arguments, caller, list(test = test)))
}

# Collects the calling function's arguments, with those in `...`, for the engine to check.
own_arguments <- function(except = c("formula", "data", "design")) {
  frame <- parent.frame()
  names <- names(formals(sys.function(sys.parent())))
  named <- setdiff(names, c(except, "..."))
  arguments <- list()
  tryCatch(for (name in named) arguments[name] <- list(get(name, frame)), error = function(e) {
    stop_ipt("`", name, "` could not be read: ", conditionMessage(e), ". ",
             "Name columns as text, in quotes.")
  })
  if ("seed" %in% names && is.null(arguments[["seed"]])) {
    arguments[["seed"]] <- sample.int(.Machine$integer.max, 1)
  }
  if ("..." %in% names && !("..." %in% except)) {
    dots <- eval(quote(list(...)), frame)
    if (sum(nzchar(names(dots))) < length(dots)) {
      stop_ipt("Give the arguments after `design` by name.")
    }
    arguments <- c(arguments, dots)
  }
  arguments
}
