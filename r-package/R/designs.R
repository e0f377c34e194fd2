clustered <- function(..., time = NULL) {
  ids <- column_names(list(...))
  if (any(nzchar(names(ids)))) {
    stop_ipt("clustered() has no argument `", names(ids)[nzchar(names(ids))][1], "`.")
  }
  new_design("clustered", ids, time = column_names(time))
}

dyadic <- function(from, to, time = NULL, directed = NULL, order = NULL) {
  if (missing(from) || missing(to)) {
    stop_ipt("dyadic() takes the names of two columns, as text: dyadic(\"from\", \"to\").")
  }
  if (!is.null(order)) {
    if (!is.atomic(order)) stop_ipt("`order` must be a vector of the node labels in their order.")
    order <- as_labels(order)
  }
  new_design("dyadic", column_names(list(from, to)), time = column_names(time),
             directed = directed, order = order)
}

# Evaluates an argument that names columns, which users often write without quotes.
column_names <- function(argument) {
  argument <- tryCatch(argument, error = function(e) {
    stop_ipt("The design could not be read: ", conditionMessage(e), ". ",
             "Name columns as text, in quotes.")
  })
  read <- function(x) if (inherits(x, "formula")) formula_columns(x, "design") else x
  if (is.list(argument)) lapply(argument, read) else read(argument)
}

# Column names, as text or as in ~state, stand for clustered().
as_design <- function(design) {
  read <- column_names(design)
  if (is.null(design) || inherits(design, "ipt_design")) {
    return(design)
  }
  if (!is.character(read) || length(read) == 0) {
    stop_ipt("`design` must be made by clustered() or dyadic(), as in clustered(\"state\"), ",
             "or be the name of a column.")
  }
  clustered(unname(read))
}

new_design <- function(kind, ids, ...) {
  structure(list(kind = kind, ids = unlist(ids), ...), class = "ipt_design")
}

print.ipt_design <- function(x, ...) {
  cat("ipt design: ", x$kind, "(", toString(x$ids), ")", sep = "")
  cat(if (!is.null(x$time)) paste(", with time", toString(x$time)), "\n", sep = "")
  invisible(x)
}
