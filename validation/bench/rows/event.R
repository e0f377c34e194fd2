castle <- real_data("castle")
if (!is.null(castle)) {
  for (estimator in c("sun_abraham", "twfe")) {
    ours <- function() {
      event_study(l_homicide ~ 1, castle, "state", "year", "first_year",
        estimator = estimator, seed = 1
      )
    }
    bench_row(paste("event_study, castle, every period,", estimator), ours, seconds = 1)
  }
}

staggered <- function(units) {
  set.seed(1)
  data <- expand.grid(unit = seq_len(units), year = 1:10)
  data$start <- c(4, 6, 8, NA)[data$unit %% 4 + 1]
  data$y <- rnorm(units)[data$unit] + rnorm(nrow(data))
  function() event_study(y ~ 1, data, "unit", "year", "start", seed = 1)
}
bench_row(
  "event_study, 10,000 units in 10 years", staggered(10000), "a tenth of the units",
  staggered(1000),
  at_most = 15
)
