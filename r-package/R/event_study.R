event_study <- function(formula, data, unit, time, start, design = NULL, ...,
                        estimator = "sun_abraham", window = NULL, reference = -1, weights = NULL,
                        terms = NULL, conf_level = 0.95, method = "auto", draws = NULL,
                        strata = NULL, studentize = TRUE, seed = NULL, threads = NULL,
                        progress = NULL) {
  if (missing(unit) || missing(time) || missing(start)) {
    stop_ipt("event_study needs the names of three columns: `unit`, `time` and `start`.")
  }
  arguments <- own_arguments()
  run_test("event", formula, data, design, arguments, parent.frame())
}
