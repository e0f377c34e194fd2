# fixest's i(f, x, ref), which works here without fixest. On all rows it is only a level and a value
# a row; its columns are made once the rows are known.

# A function `i` of the user's own keeps its meaning.
is_indicator_call <- function(variable, env) {
  if (function_name(variable) != "i") {
    return(FALSE)
  }
  own <- if (is.name(variable[[1]])) get0("i", env, mode = "function")
  is.null(own) || identical(environmentName(environment(own)), "fixest")
}

evaluate_indicators <- function(variable, inputs, env) {
  signature <- function(factor_var, var, ref, keep, bin, ref2, keep2, bin2) NULL
  given <- as.list(match.call(signature, variable))[-1]
  if (is.null(given[["factor_var"]])) {
    stop("i() needs a column, as in i(year, treated, ref = 2000).")
  }
  names <- vapply(given[intersect(c("factor_var", "var"), names(given))], deparse1, "")
  is_crossed <- length(names) == 2 && startsWith(names[2], "i.")
  if (is_crossed) given$var <- str2lang(names[2] <- substring(names[2], 3))
  given <- lapply(given, function(part) plain_column(evaluate_variable(part, inputs, env)))
  given <- with_named_reference(given)
  second <- given[["var"]]
  if (!length(second) %in% c(0, length(given$factor_var))) {
    stop("the first two arguments of `", deparse1(variable), "` differ in length.")
  }
  first <- indicator_levels(
    given$factor_var, names[1], given[["ref"]], given[["keep"]], given[["bin"]]
  )
  is_slope <- !is_crossed && (is.numeric(second) || is.logical(second))
  if (is_slope) {
    first$names <- paste0(first$names, ":", names[2])
  } else if (!is.null(second)) {
    second <- indicator_levels(second, names[2], given[["ref2"]], given[["keep2"]], given[["bin2"]])
    first <- crossed_levels(first, second)
  }
  has_choice <- any(c("ref", "keep", "ref2", "keep2") %in% names(given))
  coded <- cbind(as.double(first$codes), if (is_slope) as.double(second) else 1)
  structure(coded, indicators = list(
    names = first$names, is_left_out = first$is_left_out, drops_first = isTRUE(given[["ref"]]),
    may_drop_first = !is_slope && !has_choice
  ))
}

# In i(f, "a") the second argument is the reference.
with_named_reference <- function(given) {
  size <- length(given[["var"]])
  if (size %in% 1:2 && size < length(given$factor_var) && is.null(given[["ref"]])) {
    given$ref <- given$var
    given$var <- NULL
  }
  given
}

indicator_levels <- function(values, name, ref, keep, bin) {
  if (!is.null(bin)) {
    if (!requireNamespace("fixest", quietly = TRUE)) stop("`bin` in i() needs the package fixest.")
    values <- fixest::bin(values, bin)
  }
  items <- sort(unique(values))
  is_left_out <- logical(length(items))
  if (!is.null(ref) && !is.logical(ref)) is_left_out <- is_chosen(items, ref, name)
  if (!is.null(keep)) is_left_out <- is_left_out | !is_chosen(items, keep, name)
  list(codes = match(values, items), names = paste0(name, "::", items), is_left_out = is_left_out)
}

# Levels are chosen by value, by the start of their text, by "@" and a pattern, or as in ~ x > 3.
is_chosen <- function(items, choice, name) {
  text <- as.character(items)
  chosen <- if (inherits(choice, "formula")) {
    eval(choice[[2]], list(x = if (is.factor(items)) text else items), environment(choice))
  } else if (is.character(choice)) {
    Reduce(`|`, lapply(choice, function(one) {
      found <- if (startsWith(one, "@")) grep(substring(one, 2), text) else match(one, text, 0)
      if (identical(found, 0L)) found <- pmatch(tolower(one), tolower(text), 0)
      if (!any(found > 0)) stop("i() names \"", one, "\", which is no value of `", name, "`.")
      seq_along(text) %in% found
    }))
  } else {
    items %in% choice | text %in% as.character(choice)
  }
  if (!any(chosen)) stop("i() names ", toString(choice), ", which is no value of `", name, "`.")
  chosen
}

crossed_levels <- function(first, second) {
  width <- length(second$names)
  keys <- (first$codes - 1) * width + second$codes - 1
  present <- sort(unique(keys))
  major <- present %/% width + 1
  minor <- present %% width + 1
  list(
    codes = match(keys, present),
    names = paste0(first$names[major], ":", second$names[minor]),
    is_left_out = first$is_left_out[major] | second$is_left_out[minor]
  )
}

has_indicators <- function(x) {
  !is.null(attr(x, "indicators"))
}

# Marks the levels that get a column. A term that is i() alone loses its first to the constant.
choose_indicators <- function(frame, terms, has_constant) {
  for (j in which(vapply(frame, has_indicators, TRUE))) {
    levels <- attr(frame[[j]], "indicators")
    shown <- which(tabulate(frame[[j]][, 1], length(levels$names)) > 0)
    is_alone <- rownames(attr(terms, "factors"))[j] %in% attr(terms, "term.labels")
    is_spanned <- levels$may_drop_first && is_alone && has_constant
    if (levels$drops_first || is_spanned) shown <- shown[-1]
    has_constant <- has_constant || is_alone
    attr(frame[[j]], "shown") <- shown[!levels$is_left_out[shown]]
    if (length(attr(frame[[j]], "shown")) == 0) {
      stop_ipt("`", names(frame)[j], "` has no level but its reference in the rows used.")
    }
  }
  frame
}

indicator_matrix <- function(coded) {
  shown <- attr(coded, "shown")
  matrix <- outer(coded[, 1], shown, `==`) * coded[, 2]
  colnames(matrix) <- attr(coded, "indicators")$names[shown]
  matrix
}

# model.matrix puts the term before a column's name, or in its place if there is just one column.
indicator_names <- function(names, labels, matrices) {
  for (j in seq_along(labels)) {
    own <- if (ncol(matrices[[j]]) == 1) colnames(matrices[[j]]) else ""
    pieces <- strsplit(paste0(names, " "), labels[j], fixed = TRUE)
    names <- vapply(pieces, paste, "", collapse = own)
    names <- substring(names, 1, nchar(names) - 1)
  }
  names
}
