wild_test <- function(formula, data, design = NULL, ..., terms = NULL, null = 0, conf_level = 0.95,
                      alternative = "two-sided", weights = NULL, draws = 9999,
                      distribution = "rademacher", bootstrap_by = NULL, seed = NULL,
                      threads = NULL, progress = NULL, contrast = NULL) {
  arguments <- own_arguments()
  run_test("wild", formula, data, design, arguments, parent.frame())
}
