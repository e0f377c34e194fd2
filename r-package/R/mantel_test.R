mantel_test <- function(a, b, studentize = TRUE, correlation = "pearson", draws = 999,
                        controls = NULL, ..., null = 0, conf_level = 0.95,
                        alternative = "two-sided", seed = NULL, threads = NULL, progress = NULL) {
  if (missing(a) || missing(b)) stop_ipt("mantel_test needs two matrices, `a` and `b`.")
  arguments <- own_arguments(except = c("a", "b", "controls"))
  is_one <- !is.null(controls) && (!is.list(controls) || is.data.frame(controls))
  if (is_one) controls <- list(controls = controls)
  new_result(with_request(function(request) {
    put_entries(request, "options", arguments)
    put_matrices(request, c(list(a = a, b = b), controls))
    run_job(request, "mantel", arguments[["progress"]])
  }))
}
