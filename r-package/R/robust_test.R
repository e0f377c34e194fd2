robust_test <- function(formula, data, design = NULL, ..., terms = NULL, null = 0,
                        conf_level = 0.95, alternative = "two-sided", weights = NULL, vcov = NULL,
                        bandwidth = NULL, correct = TRUE, joint = FALSE, threads = NULL,
                        progress = NULL, contrast = NULL, family = "gaussian", offset = NULL) {
  arguments <- own_arguments()
  run_test("robust", formula, data, design, arguments, parent.frame())
}
