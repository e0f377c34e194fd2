library(ipt)
panel <- simulate_data("panel", seed = 1, effect = 0.3)
model <- lm(y ~ d + x1 + x2, panel)
cluster_test(model, design = ~state, seed = 1)

writeLines("")
invariant_test(model, design = clustered("state", time = "year"), seed = 1)
