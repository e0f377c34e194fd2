cluster_test <- function(formula, data, design = NULL, ..., terms = NULL, null = 0,
                         conf_level = 0.95, alternative = "two-sided", weights = NULL,
                         contrast = NULL, family = "gaussian", offset = NULL, method = "auto",
                         draws = NULL, strata = NULL, studentize = TRUE, joint = FALSE,
                         seed = NULL, threads = NULL, progress = NULL) {
  arguments <- own_arguments()
  run_test("cluster", formula, data, design, arguments, parent.frame())
}
