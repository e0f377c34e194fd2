invariant_test <- function(formula, data, design = NULL, ..., terms = NULL, null = 0,
                           conf_level = 0.95, weights = NULL, method = "minorized",
                           permutations = NULL, permute = "clusters", missing = "orbits",
                           cell_size = NULL, studentize = NULL, joint = FALSE, repeats = 1,
                           generators = NULL, seed = NULL, threads = NULL, progress = NULL,
                           contrast = NULL) {
  arguments <- own_arguments()
  run_test("invariant", formula, data, design, arguments, parent.frame())
}
