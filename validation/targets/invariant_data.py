"""The invariant test on real data, and how many rows it keeps."""

import numpy as np
import pandas as pd
from figures import SEED, Figure, Run, Table, real_data

import ipt

GRAVITY = (
    "log1p(trade) ~ lypex + lypim + lyex + lyim + ldist + border + comlang + colony + "
    "landl_ex + landl_im + lremot_ex + lremot_im + comfrt_wto + open_wto"
)
SIGNIFICANT_IN_PAPER = {"lypex", "lypim", "ldist", "comlang", "comfrt_wto"}
SIGNIFICANT_ON_ALL_ROWS = SIGNIFICANT_IN_PAPER | {"lyex", "lyim", "open_wto"}
TRUST = (
    "trust ~ exports + age + I(age**2) + male + urban_dum + district_ethnic_frac + "
    "frac_ethnicity_in_district | country"
)
REPEATS = 25


def _equal(ours: str, reference: str) -> Figure:
    return Figure(ours, reference, met=ours == reference)


def _glance(fit: ipt.Result, column: str) -> int:
    return int(fit.glance()[column].iloc[0])


def _verdict(p_value: float, significant: bool, in_paper: bool) -> Figure:
    expected = "yes" if significant else "no"
    met = bool(p_value <= 0.05) == significant
    return Figure(f"{p_value:.3f}", expected, expected if in_paper else "", met)


def gravity(run: Run) -> Table:
    arguments = GRAVITY, real_data("log_of_gravity"), ipt.dyadic("exporter", "importer")
    block = ipt.invariant_test(*arguments, missing="largest_block", repeats=REPEATS, seed=SEED)
    whole = ipt.invariant_test(*arguments, repeats=REPEATS, seed=SEED)
    table = Table(["", '`missing = "largest_block"`', "default"])
    for label, column, extra, references in (
        ("rows used", "nobs_used", 0, ("4,624", "18,360")),
        ("order of the group", "draws", 1, ("68", "136")),
    ):
        found = (f"{_glance(fit, column) + extra:,}" for fit in (block, whole))
        table.add(label, *map(_equal, found, references))
    for part, full in zip(block.tidy().itertuples(), whole.tidy().itertuples(), strict=True):
        table.add(
            f"`{full.term}`",
            _verdict(part.p_value, part.term in SIGNIFICANT_IN_PAPER, in_paper=True),
            _verdict(full.p_value, full.term in SIGNIFICANT_ON_ALL_ROWS, in_paper=False),
        )
    return table


def gravity_ols(run: Run) -> Table:
    fit = ipt.robust_test(
        GRAVITY, real_data("log_of_gravity"), ipt.clustered("exporter", "importer")
    )
    rows = fit.tidy().set_index("term")
    table = Table(["term", "least squares", "two-way standard error"])
    for term, references in (
        ("ldist", ("-1.150570", "0.101729")),
        ("border", ("-0.240943", "0.288751")),
    ):
        found = (f"{rows.loc[term, column]:.6f}" for column in ("estimate", "std_error"))
        table.add(f"`{term}`", *map(_equal, found, references))
    return table


def _rows_moved(fit: ipt.Result) -> int:
    sources = np.array(fit.generators)
    return int(((sources >= 0) & (sources != np.arange(sources.shape[1]))).any(axis=0).sum())


def trust(run: Run) -> Table:
    arguments = TRUST, real_data("trust"), ipt.clustered("ethnicity", "country")
    table = Table(["`cell_size`", "rows that move", "p-value", "95% interval"])
    for cell_size, rows, least, p_value, interval, paper in (
        ("auto", 4_538, 4_000, "0.75", "-1.43, 0.56", ("", "")),
        (10, 1_440, None, "0.35", "-1.47, 0.42", ("0.76", "-1.19, 0.19")),
    ):
        fit = ipt.invariant_test(
            *arguments,
            terms="exports",
            permutations=19,
            cell_size=cell_size,
            repeats=REPEATS,
            seed=SEED,
        )
        row, moved = fit.tidy().iloc[0], _rows_moved(fit)
        table.add(
            str(cell_size),
            Figure(f"{moved:,}", f"{rows:,}", met=None if least is None else moved >= least),
            Figure(f"{row.p_value:.2f}", p_value, paper[0], bool(row.p_value > 0.05)),
            Figure(f"{row.conf_low:.2f}, {row.conf_high:.2f}", interval, paper[1]),
        )
    return table


def _percent_kept(mask: pd.DataFrame, design: ipt.Design, missing: str) -> float:
    """The rows kept depend on the ids alone, so the variables are noise."""
    y, x = np.random.default_rng(SEED).normal(size=(2, len(mask)))
    fit = ipt.invariant_test(
        "y ~ x", mask.assign(y=y, x=x), design, permutations=19, missing=missing, seed=SEED
    )
    return 100 * _glance(fit, "nobs_used") / len(mask)


def _rows_kept(masks) -> Table:
    table = Table(["mask", "blocks", "orbits"])
    for label, mask, design, blocks, orbits, least in masks:
        kept = _percent_kept(mask, design, "orbits")
        by_blocks = blocks and Figure(
            f"{_percent_kept(mask, ipt.clustered(*design.ids), 'blocks'):.1f}", blocks
        )
        table.add(label, by_blocks, Figure(f"{kept:.1f}", orbits, met=kept >= least))
    return table


def rows_kept_real(run: Run) -> Table:
    cepii, countries = real_data("cepii_gravity"), ipt.dyadic("iso_o", "iso_d")
    rose, pairs = real_data("rose_engel"), ipt.dyadic("ccode1", "ccode2")
    eu = real_data("eu_trade")
    in_place = ipt.dyadic("Origin", "Destination", time=["Product", "Year"])
    return _rows_kept(
        [
            ("`cepii_gravity`", cepii, countries, "42", "76", 75),
            ("the same, positive flows", cepii[cepii["flow"] > 0], countries, "35", "61", 60),
            ("`rose_engel`", rose, pairs, "", "72", 70),
            ("`eu_trade`, products and years in place", eu, in_place, "", "74", 70),
        ]
    )


def rows_kept_random(run: Run) -> Table:
    grid = ipt.simulate_data("two_way", seed=SEED, clusters=100)[["i", "j"]]
    chance = np.random.default_rng(SEED).random(len(grid))
    design = ipt.clustered("i", "j")
    return _rows_kept(
        [
            ("100 x 100, 5% missing", grid[chance >= 0.05], design, "28", "70", 68),
            ("100 x 100, 10% missing", grid[chance >= 0.10], design, "22", "47", 45),
        ]
    )
