# The columns of a model. They travel as a named list with an entry for each column, which holds its
# `values` and the `source` term that made it.

put_model_columns <- function(request, model) {
  for (name in c("outcome", "offset")) {
    if (!is.null(model[[name]])) put_array(request, name, as.double(model[[name]]))
  }
  if (model$has_intercept) put_array(request, "intercept", "(Intercept)")
  put_columns(request, "regressor", model$regressors)
  if (!is.null(model$endogenous)) {
    put_array(request, "endogenous_names", model$endogenous)
    put_columns(request, "instrument", model$instruments)
  }
}

put_columns <- function(request, role, columns) {
  put_array(request, paste0(role, "_names"), as.character(names(columns)))
  put_array(request, paste0(role, "_sources"), unname(vapply(columns, `[[`, "", "source")))
  for (j in seq_along(columns)) {
    put_array(request, c(paste0(role, "s"), j - 1L), as.double(columns[[j]]$values))
  }
}

is_plain <- function(x) {
  is.numeric(x) && is.null(dim(x))
}

# Plain numeric terms are their own columns, which saves copying them into a matrix. Otherwise NULL.
plain_columns <- function(terms, frame) {
  labels <- attr(terms, "term.labels")
  places <- match(labels, rownames(attr(terms, "factors")))
  if (!anyNA(places) && all(vapply(.subset(frame, places), is_plain, TRUE))) {
    Map(function(label, j) list(values = .subset2(frame, j), source = label), labels, places)
  }
}

# Cuts a model matrix into columns, without its intercept.
matrix_columns <- function(matrix, terms = NULL) {
  names <- colnames(matrix)
  sources <- if (!is.null(terms)) c("", attr(terms, "term.labels"))[attr(matrix, "assign") + 1]
  if (length(sources) == 0) sources <- names
  dimnames(matrix) <- NULL
  places <- which(names != "(Intercept)")
  columns <- lapply(places, function(j) list(values = matrix[, j], source = sources[j]))
  stats::setNames(columns, names[places])
}

# `has_constant` tells whether the model has an intercept, or effects that stand for one.
expand_terms <- function(request, terms, frame, has_constant) {
  frame <- frame[names(term_variables(list(terms)))]
  columns <- plain_columns(terms, frame)
  if (!is.null(columns)) {
    return(columns)
  }
  frame[-1] <- lapply(frame[-1], without_unused_levels)
  frame <- choose_indicators(frame, terms, has_constant)
  put_array(request, "term_names", attr(terms, "term.labels"))
  put_array(request, "term_widths", term_widths(terms, frame))
  run_job(request, "check_size")
  evaluating(matrix_columns(dummy_matrix(terms, frame), terms))
}

without_unused_levels <- function(x) {
  if (is.character(x) && is.null(dim(x))) {
    return(factor(x))
  }
  if (is.factor(x) && any(tabulate(x, nlevels(x)) == 0)) x[, drop = TRUE] else x
}

# The most columns that each term can make.
term_widths <- function(terms, frame) {
  widths <- vapply(frame, function(x) {
    if (has_indicators(x)) length(attr(x, "shown")) else if (is.factor(x)) nlevels(x) else NCOL(x)
  }, 0)
  unname(apply(attr(terms, "factors") > 0, 2, function(used) prod(widths[used])))
}

dummy_matrix <- function(terms, frame) {
  # A variable that the formula takes away, as in `. - id`, needs no coding.
  frame[rowSums(attr(terms, "factors")) == 0] <- list(double(NROW(frame[[1]])))
  for (name in names(frame)) {
    if (is.factor(frame[[name]]) && nlevels(frame[[name]]) < 2) {
      stop("`", name, "` has only one category in the rows used. Leave it out.")
    }
  }
  coded <- which(vapply(frame, has_indicators, TRUE))
  frame[coded] <- lapply(frame[coded], indicator_matrix)
  matrix <- stats::model.matrix(terms, structure(
    frame, class = "data.frame", row.names = .set_row_names(NROW(frame[[1]])), terms = terms
  ))
  if (length(coded) > 0) {
    labels <- rownames(attr(terms, "factors"))[coded]
    colnames(matrix) <- indicator_names(colnames(matrix), labels, frame[coded])
  }
  matrix
}
