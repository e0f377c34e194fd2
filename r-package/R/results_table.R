results_table <- function(fits, format = "text", terms = NULL, labels = NULL, digits = 3,
                          stars = FALSE, file = NULL) {
  if (missing(fits)) stop_ipt("`fits` is missing. Give a list of results of tests.")
  if (inherits(format, "ipt_result")) {
    stop_ipt("Give the results as one list: results_table(list(first, second)).")
  }
  if (is.object(fits) || !is.list(fits)) fits <- list(fits)
  for (fit in fits) {
    if (!inherits(fit, "ipt_result")) {
      stop_ipt(
        "`fits` must hold results of tests, but has a ", class(fit)[1],
        ". Run a test on a fitted model first, as in cluster_test(model)."
      )
    }
  }
  labels <- keep_names(labels)
  arguments <- own_arguments(except = "fits")
  answer <- with_request(function(request) {
    put_entries(request, "options", arguments)
    headings <- if (is.null(names(fits))) character(length(fits)) else names(fits)
    put_array(request, "fit_names", replace(headings, is.na(headings), ""))
    for (i in seq_along(fits)) put_result(request, c("fits", i - 1L), fits[[i]], whole = TRUE)
    run_job(request, "results_table")
  })
  table <- structure(answer$table, format = answer$format, class = c("ipt_table", "character"))
  if (is.null(file)) {
    return(table)
  }
  write_table(answer$table, file)
  invisible(table)
}

write_table <- function(text, file) {
  if (!nzchar(file)) stop_ipt("`file` is blank. Give a path, or leave it out.")
  failure <- tryCatch(
    writeBin(charToRaw(enc2utf8(text)), file),
    warning = identity, error = identity
  )
  if (inherits(failure, "condition")) {
    stop_ipt("`file` could not be written: ", conditionMessage(failure), ".")
  }
}

print.ipt_table <- function(x, ...) {
  cat(x)
  invisible(x)
}

# In a knitr document the table is typeset, unless it is plain text.
knit_print.ipt_table <- function(x, ...) { # nolint: object_name_linter.
  switch(attr(x, "format"),
    text = print(x),
    markdown = knitr::asis_output(as.vector(x)),
    knitr::raw_block(as.vector(x), attr(x, "format"))
  )
}
