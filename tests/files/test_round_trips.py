from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import InputError, random_depot
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source
from crewmatch.model.preferences import Preferences
from tests.depots import AWKWARD, SEEDS
from tests.files import writers
from tests.files.writers import answers, meaning, read

EUROPEAN = (
    "Zoë Märkl,José Peña,Åsa Öberg,Ana Ruiz,Ana Ruíz,Jo Ann,Jo Anne,Li Na,Max Groß,Eli Roth,Ida Roth,O'Hara,Bo-Ek"
)
CHINESE = "王芳 王方 李强 李明 张敏 刘洋 陈静 杨磊 赵丽 黄勇 周婷 欧阳娜 吴杰"
POOLS = {
    "european": EUROPEAN.split(","),
    "chinese": CHINESE.split(),
    "awkward": [*AWKWARD, "NA", "Nan", "None", "Lee, Jo", "1e3", "3-4"],
    "ids": [f"{number:04}" for number in range(120, 133)],
}


def depot_with_names(seed, pool):
    rng = np.random.default_rng(seed)
    m = int(rng.integers(2, 5))
    n = int(rng.integers(m + 2, 10))
    depot, names = random_depot(m, n, seed=seed), [str(name) for name in rng.permutation(POOLS[pool])]

    def shortened(table):
        lengths = rng.integers(0, table.said.shape[1] + 3, size=(len(table.said), 1))
        lengths[0] = table.said.shape[1]
        return Preferences(np.where(table.said <= lengths, table.said, 0))

    tables = {"by_chiefs": shortened(depot.by_chiefs), "by_stewards": shortened(depot.by_stewards)}
    return replace(depot, chiefs=tuple(names[:m]), stewards=tuple(names[m : m + n]), **tables)


def tables(depot, chiefs_layout, stewards_layout):
    chiefs = chiefs_layout(answers(depot, "chief"), depot.stewards)
    return chiefs, stewards_layout(answers(depot, "steward"), depot.chiefs)


@pytest.mark.parametrize("layout", writers.LAYOUTS)
@given(SEEDS, st.sampled_from(list(POOLS)), st.sampled_from(writers.LAYOUTS), st.sampled_from(",;\t"), st.booleans())
def test_every_layout_reads_back(layout, seed, pool, other_layout, separator, titled):
    depot = depot_with_names(seed, pool)
    layouts = (layout, other_layout) if seed % 2 else (other_layout, layout)
    title = [["Wishes, autumn"], []] * titled
    files = (writers.text(title + rows, separator) for rows in tables(depot, *layouts))
    assert meaning(read(*files).depot) == meaning(depot)


@pytest.mark.parametrize(
    ("pool", "encoding"),
    [
        *(("european", each) for each in ("cp1252", "mac_roman", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(("chinese", each) for each in ("gbk", "gb18030", "utf-16", "utf-32")),
    ],
)
@given(SEEDS)
def test_each_encoding_gives_the_cells_that_utf_8_does(pool, encoding, seed):
    depot = depot_with_names(seed, pool)
    for rows in tables(depot, writers.grid, writers.choices):
        assert cells(writers.text(rows, encoding=encoding)) == cells(writers.text(rows))


def cells(data):
    (sheet,), _ = read_sheets(Source("a.csv", data))
    return [sheet.row(row) for row in range(len(sheet.codes))]


@pytest.mark.parametrize("write", [writers.xlsx, writers.xls, writers.ods])
@pytest.mark.parametrize("pool", POOLS)
def test_workbooks_with_the_sheets_in_any_order(write, pool):
    depot = depot_with_names(4, pool)
    chiefs, stewards = tables(depot, writers.grid, writers.microsoft_forms)
    reading = read(write({"About": [["Made up"]], "One": stewards, "Two": chiefs}))
    assert meaning(reading.depot) == meaning(depot)
    assert any("About" in note for note in reading.notes)


@pytest.mark.parametrize("layout", writers.LAYOUTS)
def test_tables_longer_than_the_sample(layout):
    depot = random_depot(130, 520, seed=1)
    assert meaning(read(*map(writers.text, tables(depot, layout, layout))).depot) == meaning(depot)


def damaged(data, seed):
    rng, data = np.random.default_rng(seed), bytearray(data)
    for at in rng.integers(len(data), size=rng.integers(1, 12)):
        data[at] = rng.choice([rng.integers(256), *b',;"\n1x '])
    return bytes(data[: rng.integers(len(data))] if seed % 4 == 0 else data)


def reads_or_explains(*files):
    try:
        assert read(*files).depot.chiefs
    except InputError as error:
        assert ".csv" in str(error)


@pytest.mark.parametrize("layout", writers.LAYOUTS)
@given(SEEDS, st.sampled_from(list(POOLS)))
def test_damaged_text_gives_only_clear_errors(layout, seed, pool):
    chiefs, stewards = map(writers.text, tables(depot_with_names(seed, pool), layout, layout))
    reads_or_explains(damaged(chiefs, seed), stewards)


@pytest.mark.parametrize("write", [writers.xlsx, writers.xls, writers.ods])
def test_damaged_workbooks_give_only_clear_errors(write):
    data = write(dict(zip("AB", tables(depot_with_names(1, "ids"), writers.grid, writers.grid), strict=True)))
    for seed in range(25):
        reads_or_explains(damaged(data, seed))


@given(st.binary(max_size=300) | st.text(',;\t"\n\r 12xAB=[]王', max_size=60), st.text(",\n12AB", max_size=30))
def test_random_bytes_give_only_clear_errors(one, other):
    reads_or_explains(one, other)
