import datetime
import decimal
import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal
from panels import firm_panel, signs_by_firm

import ipt

PANEL = firm_panel()
RICH = "y ~ x + sector + C(year)"


def with_firms(ids):
    return PANEL.assign(firm=pd.Series(ids).iloc[PANEL.firm].set_axis(PANEL.index))


def assert_same_numbers(table, expected, **tolerance):
    assert_frame_equal(table.drop(columns="term"), expected.drop(columns="term"), **tolerance)


def test_an_undefined_term_is_an_error_that_names_it_and_counts_the_rows():
    data = PANEL.assign(w=[0, -1, np.nan, *PANEL.w[3:]])
    with pytest.raises(ipt.IptError, match=r"`log\(w\)` is infinite or undefined in 2 rows"):
        signs_by_firm(data, "log(w) ~ x")
    with pytest.raises(ipt.IptError, match=r"`sqrt\(w\)` .* in 1 row"):
        signs_by_firm(data, "y ~ sqrt(w) + sector")


@pytest.mark.parametrize("odd", ["1,5", ".", "n/a"])
def test_numbers_in_a_text_column_are_an_error_unless_categories_are_meant(odd):
    data = PANEL.assign(size=PANEL.year.astype(str).mask(PANEL.index < 2, odd))
    with pytest.raises(ipt.IptError, match=f'`size` is text.*"{odd}"'):
        signs_by_firm(data, "y ~ size")
    assert len(signs_by_firm(data, "y ~ C(size)")) == 6


def test_ids_that_nearly_match_or_are_blank_give_a_warning():
    ids = [f"f{i:02}" for i in range(24)]
    with pytest.warns(ipt.IptWarning, match='"F01 " and "f01"'):
        signs_by_firm(with_firms(["F01 ", *ids[1:]]))
    with pytest.warns(ipt.IptWarning, match="blank in 6 rows"):
        blank = signs_by_firm(with_firms([" ", *ids[1:]]))
    assert_frame_equal(blank, signs_by_firm(PANEL[PANEL.firm > 0]))


def test_several_outcomes_are_refused():
    with pytest.raises(ipt.IptError, match="several outcomes"):
        signs_by_firm(PANEL, "y + z ~ x")


FRAMES = {
    "repeated index": lambda data: data.set_axis([0] * len(data)),
    "two-level index": lambda data: data.set_index(["firm", "year"], drop=False),
    "ids in the index": lambda data: data.set_index(["firm", "year", "sector"]),
    "nullable": lambda data: data.convert_dtypes(),
    "arrow types": lambda data: data.convert_dtypes(dtype_backend="pyarrow"),
    "arrow dictionary": lambda data: data.astype(
        {"sector": pd.ArrowDtype(pa.dictionary(pa.int8(), pa.string()))}
    ),
    "objects": lambda data: data.astype({"y": object, "x": object, "sector": object}),
    "decimals": lambda data: data.assign(y=data.y.map(decimal.Decimal)),
    "unused levels": lambda data: data.assign(
        sector=pd.Categorical(data.sector, ["none", "farm", "mill", "shop"]),
        firm=pd.Categorical(data.firm, range(30, -1, -1)),
    ),
    "polars": pl.from_pandas,
    "polars categories": lambda data: pl.from_pandas(data).cast({"sector": pl.Categorical}),
    "polars enum": lambda data: pl.from_pandas(data).cast(
        {"sector": pl.Enum(["none", "farm", "mill", "shop"])}
    ),
    "arrow table": pa.Table.from_pandas,
}


@pytest.mark.parametrize("kind", FRAMES)
def test_every_kind_of_frame_gives_one_answer(kind):
    data = PANEL.assign(
        x=PANEL.x.mask(PANEL.index == 5), sector=PANEL.sector.mask(PANEL.index == 9)
    )
    assert_frame_equal(signs_by_firm(FRAMES[kind](data), RICH), signs_by_firm(data, RICH))


def _as_arrow_type(data):
    return pa.Table.from_pandas(data).to_pandas(types_mapper=pd.ArrowDtype)


def _in_two_chunks(data):
    return pa.concat_tables(pa.Table.from_pandas(part) for part in (data[:70], data[70:]))


def _as_enum(data):
    return pl.from_pandas(data).cast({"sector": pl.Enum(list(data.sector.cat.categories))})


@pytest.mark.parametrize("ordered", [True, False])
@pytest.mark.parametrize("convert", [pd.DataFrame, _as_arrow_type, _in_two_chunks, _as_enum])
def test_levels_keep_their_order(convert, ordered):
    levels = ["none", "shop", "farm", "mill"]
    data = convert(PANEL.assign(sector=pd.Categorical(PANEL.sector, levels, ordered=ordered)))
    means = PANEL.groupby("sector").y.mean()
    for term, name in [("sector", "sector[T.{}]"), ("i(sector)", "sector::{}")]:
        wanted = {name.format(level): means[level] - means["shop"] for level in levels[2:]}
        found = ipt.robust_test(f"y ~ {term}", data).coef()
        assert list(found.index) == list(wanted)
        assert found.to_dict() == pytest.approx(wanted)


def test_a_column_name_stands_for_a_design():
    for names in ("firm", ["firm", "year"]):
        fits = [ipt.robust_test("y ~ x", PANEL, design) for design in (names, ipt.clustered(names))]
        assert_frame_equal(fits[0].tidy(), fits[1].tidy())


@pytest.mark.parametrize("stray", ["\x1b[31m{}\x1b[0m", "{}\udcff", "\ufeff{}", "{}\x00", "{}\xa0"])
def test_a_stray_byte_or_colour_code_splits_no_id_in_silence(stray):
    ids = [f"firm{i:02}" for i in PANEL.firm]
    ids[30] = stray.format(ids[30])
    with pytest.warns(ipt.IptWarning, match="firm06") as heard:
        ipt.robust_test("y ~ x | firm", PANEL.assign(firm=pd.Series(ids, dtype=object)), "firm")
    assert sum("firm06" in str(warning.message) for warning in heard) == 1


@pytest.mark.parametrize(
    "reading",
    [{"encoding": "latin-1"}, {"encoding_errors": "replace"}, {"dtype": {"firm": object}}],
)
def test_a_stray_byte_in_a_file_splits_no_id_in_silence(reading):
    text = with_firms([f"firm{i:02}" for i in range(24)]).to_csv().encode()
    damaged = io.BytesIO(text.replace(b"firm06", b"firm06\xff", 1))
    data = pd.read_csv(damaged, **{"encoding_errors": "surrogateescape", **reading})
    with pytest.warns(ipt.IptWarning, match='"firm06.+" and "firm06"|"firm06" and "firm06.+"'):
        ipt.robust_test("y ~ x", data, "firm")


IDS = {
    "text": [str(i) for i in range(24)],
    "floats": 1e15 + np.arange(24),
    "int64": 2**62 + np.arange(24),
    "uint64": np.uint64(2**63) + np.arange(24, dtype=np.uint64),
    "dates": [datetime.date(2020, 1, 1 + i) for i in range(24)],
    "times": pd.date_range("2020-01-01", periods=24, freq="h", tz="Europe/Paris"),
    "periods": pd.period_range("2020-01", periods=24, freq="M"),
    "emoji": [chr(0x1F600 + i) for i in range(24)],
    "latin-1 bytes": [f"Zürich {i:02}".encode("latin-1") for i in range(24)],
    "undecoded": pd.Series([f"Z\udcfcrich {i:02}" for i in range(24)], dtype=object),
}


@pytest.mark.parametrize("kind", IDS)
def test_ids_of_any_type_give_one_answer(kind):
    assert_frame_equal(signs_by_firm(with_firms(IDS[kind])), signs_by_firm(PANEL))


def test_undecodable_categories_stay_apart():
    data = PANEL.assign(sector=pd.Series([f"\udcfc{s}" for s in PANEL.sector], dtype=object))
    for formula in (RICH, "y ~ i(sector)"):
        assert_same_numbers(signs_by_firm(data, formula), signs_by_firm(PANEL, formula))


def test_large_ids_beside_a_missing_one_stay_apart():
    data = with_firms(pd.array([None, *IDS["int64"][1:]], dtype="Int64"))
    for frame in (data, pl.from_pandas(data), pa.Table.from_pandas(data)):
        assert_frame_equal(signs_by_firm(frame), signs_by_firm(PANEL[PANEL.firm > 0]))


def test_logical_ids_and_dates_as_an_order():
    data = PANEL.assign(late=PANEL.year > 2003, count=range(144))
    numbered = data.astype({"late": int})
    assert_frame_equal(signs_by_firm(data, "y ~ x | late"), signs_by_firm(numbered, "y ~ x | late"))
    data["day"] = pd.date_range("2020-01-01", periods=144).date
    options = {"invariance": "reflect", "seed": 1, "conf_level": 0.5}
    fits = [ipt.residual_test("y ~ x", data, order_by=by, **options) for by in ("day", "count")]
    assert_frame_equal(fits[0].tidy(), fits[1].tidy())
    with pytest.raises(ipt.IptError, match="`day` holds dates"):
        signs_by_firm(data.astype({"day": "datetime64[ns]"}), "y ~ day")
    with pytest.raises(ipt.IptError, match="`day` holds dates"):
        signs_by_firm(data, "y ~ day")


def test_column_names_may_hold_spaces_and_accents():
    named = PANEL.rename(columns={"y": "net sales", "x": "coût total", "year": "année", "z": 3})
    table = signs_by_firm(named, "`net sales` ~ `coût total` + log(w) | année")
    assert_same_numbers(table, signs_by_firm(PANEL, "y ~ x + log(w) | year"))


def test_a_series_of_the_caller_is_matched_by_its_index():
    shuffled = PANEL.x[::-1]  # noqa: F841
    fit = ipt.robust_test("y ~ shuffled", PANEL)
    assert_same_numbers(fit.tidy(), ipt.robust_test("y ~ x", PANEL).tidy())


def test_the_size_and_mean_of_a_regressor_do_not_matter():
    expected = signs_by_firm(PANEL)
    for unit in (1e12, 1e-12):
        scaled = signs_by_firm(PANEL.assign(x=PANEL.x * unit))
        assert scaled.p_value[0] == expected.p_value[0]
        assert scaled.conf_low[0] * unit == pytest.approx(expected.conf_low[0])
    assert_frame_equal(signs_by_firm(PANEL.assign(x=PANEL.x + 1e9)), expected, rtol=1e-6)


def test_a_file_read_with_the_wrong_separator_shows_the_columns_found():
    data = pd.read_csv(io.StringIO(PANEL.to_csv(sep=";", index=False)))
    with pytest.raises(ipt.IptError, match=r"`firm;year;x;z;sector;w;y`.*separator"):
        signs_by_firm(data)


def test_too_many_dummies_are_refused_before_they_are_built():
    data = pd.DataFrame({"y": np.arange(200_000.0), "id": np.arange(200_000)})
    with pytest.raises(ipt.IptError, match=r"200,000 dummies.*after the bar"):
        ipt.robust_test("y ~ C(id)", data)
