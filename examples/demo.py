import ipt

panel = ipt.simulate_data("panel", seed=1, effect=0.3)
print(ipt.cluster_test("y ~ d + x1 + x2", panel, "state", seed=1))

print()
states = ipt.clustered("state", time="year")
print(ipt.invariant_test("y ~ d + x1 + x2", panel, states, seed=1))
