# The data's columns, other than the model matrix, in the forms that the engine takes.

require_frame <- function(data) {
  if (!is.data.frame(data)) {
    stop_ipt("`data` must be a data frame, but is a ", class(data)[1], ".")
  }
}

# A pdata.frame may hold its unit and period only in its index.
with_panel_index <- function(data) {
  if (!requireNamespace("plm", quietly = TRUE)) {
    stop_ipt("`data` is a pdata.frame. Install the package plm to read it.")
  }
  index <- as.list(attr(data, "index"))
  for (name in setdiff(names(index), names(data))) data[[name]] <- index[[name]]
  data
}

# Finds a column by the name that the engine gave back, whatever the encoding of the data's names.
named_column <- function(data, name) {
  plain_column(data[[match(name, as_utf8(names(data)))]])
}

# Gives a column the base type of its values. A 64-bit integer that no double holds becomes text.
plain_column <- function(column) {
  if (inherits(column, "integer64")) {
    return(plain_integer64(column))
  }
  if (inherits(column, "haven_labelled")) {
    return(plain_labelled(column))
  }
  if (inherits(column, "pseries")) {
    attributes(column)[c("index", "names")] <- NULL
    class(column) <- setdiff(class(column), "pseries")
  }
  # Indexing the result of tapply gives an array of one dimension.
  if (length(dim(column)) == 1) column <- c(column)
  if (inherits(column, "POSIXlt")) as.POSIXct(column) else column
}

plain_integer64 <- function(column) {
  if (!requireNamespace("bit64", quietly = TRUE)) {
    stop_ipt("`data` has a column of class integer64. Install the package bit64 to read it.")
  }
  values <- suppressWarnings(as.double(column))
  if (any(abs(values) >= 2^53, na.rm = TRUE)) as.character(column) else values
}

# SPSS files declare some values missing.
plain_labelled <- function(column) {
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range")
  if (!is.null(range)) values[which(values >= range[1] & values <= range[2])] <- NA
  replace(values, values %in% attr(column, "na_values"), NA)
}

# Writes ids as text, with whole numbers in full.
as_labels <- function(values) {
  values <- plain_column(values)
  if (inherits(values, "POSIXct")) {
    return(time_labels(values))
  }
  if (!is.double(values) || inherits(values, "Date")) {
    return(as.character(values))
  }
  values <- as.double(values) + 0
  labels <- sprintf("%.0f", values)
  fractions <- which(values != round(values))
  short <- sprintf("%.15g", values[fractions])
  exact <- as.double(short) == values[fractions]
  replace(labels, fractions, ifelse(exact, short, sprintf("%.17g", values[fractions])))
}

# Two times print alike within a second, and in the hour when clocks go back.
time_labels <- function(times) {
  labels <- format(times)
  if (anyDuplicated(labels)) format(times, "%Y-%m-%d %H:%M:%OS6", tz = "UTC") else labels
}

put_categories <- function(request, path, column) {
  if (!is.atomic(column) || NCOL(column) != 1) {
    stop_ipt("The column `", path[length(path)], "` must hold one id a row, not a list or a ",
             "matrix.")
  }
  if (is.factor(column)) {
    codes <- as.integer(column)
    labels <- levels(column)
    labels[is.na(labels)] <- ""
    put_array(request, c(path, "own_order"), TRUE)
  } else {
    distinct <- unique(column)
    distinct <- distinct[!is.na(distinct)]
    codes <- match(unclass(column), unclass(distinct))
    labels <- as_labels(distinct)
  }
  put_array(request, c(path, "codes"), codes)
  put_array(request, c(path, "labels"), labels)
}

# Sends a column as numbers if it has them, and otherwise as categories.
put_numbers <- function(request, name, column) {
  has_numbers <- is.numeric(column) || is.logical(column) ||
    inherits(column, c("Date", "POSIXct", "difftime"))
  if (has_numbers && NCOL(column) == 1) {
    put_array(request, c("numbers", name), as.double(column))
  } else {
    put_categories(request, c("categories", name), column)
  }
}

# Describes the data, and sends the columns that the engine then asks for. Returns its plan.
put_data <- function(request, data) {
  require_frame(data)
  put_array(request, c("data", "names"), as.character(names(data)))
  put_array(request, c("data", "rows"), as.double(nrow(data)))
  is_text <- vapply(unclass(data), function(x) is.character(x) || is.factor(x), TRUE)
  put_array(request, c("data", "numeric"), !unname(is_text))
  plan <- run_job(request, "plan")
  for (name in plan$categories) {
    put_categories(request, c("categories", name), named_column(data, name))
  }
  for (name in plan$numbers) put_numbers(request, name, named_column(data, name))
  plan
}
