# The one result class. It holds plain values, so it survives saveRDS.

new_result <- function(response) {
  response$tidy <- as_table(response$tidy)
  response$glance <- as_table(response$glance)
  if (!is.null(response[["generators"]])) response$generators <- unname(response$generators)
  if (!is.null(response[["vcov"]])) {
    names <- response$vcov$names
    response$vcov <- matrix(response$vcov$values, length(names), dimnames = list(names, names))
  }
  structure(response, class = "ipt_result")
}

# Sends a result back. Its curves answer new levels and nulls; plots and tables need it `whole`.
put_result <- function(request, path, fit, whole) {
  put_array(request, c(path, "format_version"), as.double(fit$format_version))
  put_array(request, c(path, "curves"), fit$curves)
  if (whole) {
    parts <- c(
      "conf_level", "nulls", "text", "formula", "fixed_effects", "regression", "event", "tidy",
      "glance"
    )
    for (name in parts) put_argument(request, c(path, name), fit[[name]])
    put_array(request, c(path, "has_cells"), !is.null(fit[["cells"]]))
  }
}

ask_result <- function(fit, operation, arguments, whole = FALSE) {
  with_request(function(request) {
    put_entries(request, "options", arguments)
    put_result(request, "result", fit, whole)
    run_job(request, operation)
  })
}

print.ipt_result <- function(x, ...) {
  writeLines(x$text)
  invisible(x)
}

summary.ipt_result <- function(object, ...) {
  structure(list(text = object$summary, coefficients = object$tidy), class = "ipt_summary")
}

print.ipt_summary <- print.ipt_result

# The tests, broom and confint each spell the level differently, and `...` would swallow the others.
asked_level <- function(own, ...) {
  dots <- list(...)
  spelled <- dots[names(dots) %in% c("conf_level", "conf.level", "level")]
  if (length(spelled) > 0) spelled[[1]] else own
}

tidy.ipt_result <- function(x, conf.level = NULL, ...) { # nolint: object_name_linter.
  table <- x$tidy
  level <- asked_level(conf.level, ...)
  if (!is.null(level) && !identical(level, x$conf_level)) {
    intervals <- as_table(ask_result(x, "confint", list(level = level)))
    table$conf.low <- intervals$low
    table$conf.high <- intervals$high
    if (!is.null(table[["conf.set"]])) table$conf.set <- intervals$set
  }
  table
}

as.data.frame.ipt_result <- function(x, ...) {
  x$tidy
}

glance.ipt_result <- function(x, ...) {
  x$glance
}

coef.ipt_result <- function(object, ...) {
  stats::setNames(object$tidy$estimate, object$tidy$term)
}

nobs.ipt_result <- function(object, ...) {
  object$glance$nobs[1]
}

vcov.ipt_result <- function(object, ...) {
  if (is.null(object[["vcov"]])) {
    stop_ipt("This test has no covariance matrix. robust_test gives one.")
  }
  object[["vcov"]]
}

confint.ipt_result <- function(object, parm = NULL, level = object$conf_level, ...) {
  if (is.numeric(parm)) parm <- object$tidy$term[parm]
  level <- asked_level(level, ...)
  if (is.null(level)) level <- object$conf_level
  intervals <- as_table(ask_result(object, "confint", list(parm = parm, level = level)))
  matrix(
    c(intervals$low, intervals$high),
    ncol = 2, dimnames = list(object$tidy$term[intervals$rows], c("conf.low", "conf.high"))
  )
}

p_values <- function(fit, null, term = NULL) {
  if (!inherits(fit, "ipt_result")) {
    stop_ipt("`fit` must be the result of a test, but is a ", class(fit)[1], ".")
  }
  if (missing(null)) null <- NULL
  if (is.data.frame(null)) null <- as.matrix(null)
  columns <- if (is.matrix(null)) ncol(null)
  names <- if (is.matrix(null)) colnames(null) else names(null)
  if (is.matrix(null)) null <- as.vector(t(null))
  if (is.list(null) && all(lengths(null) == 1)) null <- unlist(null)
  answer <- ask_result(
    fit, "p_values",
    list(null = unname(null), null_columns = columns, null_names = names, term = term)
  )
  values <- as_table(answer["p_values"])$p_values
  if (length(answer$rows) == 1) {
    return(values)
  }
  matrix(values, ncol = length(answer$rows), dimnames = list(NULL, fit$tidy$term[answer$rows]))
}
