import pytest

from bicolor.cli.sweep import Axis
from bicolor.inputs import DEGREE, PARISI, InputError
from bicolor.sweep.grid import TaskGrid
from bicolor.sweep.table import read_table, table_bytes

ROWS = [
    {"kind": "solve", "K": 4, "L": 9, "algorithm": "sa", "seed": 1, "solved": False, "failure": "=odd, text"},
    {"kind": "landscape", "K": 4, "L": 19, "m": -0.5, "s": 1 / 3, "sigma": float("nan"), "status": "ok"},
]
DATA = table_bytes(ROWS)


def test_a_table_round_trips_in_a_fixed_order():
    assert table_bytes([*ROWS[::-1], *ROWS]) == DATA
    point, search = read_table(DATA).to_dict("records")
    assert (point["m"], point["s"], point["seed"]) == (-0.5, 1 / 3, None)
    assert (search["solved"], search["failure"], search["seed"]) == (False, "=odd, text", 1)


def test_a_table_survives_a_spreadsheet():
    text = table_bytes(ROWS[1:]).decode().replace(",", ";").replace(".", ",")
    assert read_table(f"My sweep;;\n{text};;\n".encode("utf-16")).equals(read_table(table_bytes(ROWS[1:])))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"a,b\n1,2\n", "no header"),
        (DATA.replace(b",2\r\n", b",3\r\n"), "format 3"),
        (DATA.replace(b",19,", b",19.5,"), "line 2 has '19.5' in the column 'L'"),
        (DATA.replace(b"regular", b"other"), "'other' in the column 'ensemble'"),
        (DATA.replace(b"ensemble", b"other"), "'ensemble' is missing"),
        (DATA.replace(b",19,", b",many,"), "line 2 has 'many' in the column 'L'"),
        (DATA.replace(b"sigma,", b"other,"), "'sigma' is missing"),
        (DATA[:-8], "line 3"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        read_table(data)


def test_seeds_multiply_only_what_is_random():
    axes = {"K": [4], "L": [18, 19, 19], "m": [0, -0.0, 1], "seeds": [1, 2, 3]}
    assert len(TaskGrid(**axes).tasks()) == 2 * 2
    assert len(TaskGrid(**axes, method="population").tasks()) == 2 * 2 * 3
    assert len(TaskGrid(**axes, algorithms=["sa", "bpr"]).tasks()) == 2 * 2 + 2 * 2 * 3


def test_each_degree_takes_a_size_that_works():
    assert [task.N for task in TaskGrid([4], [8, 9], algorithms=["sa"], N=101).tasks()] == [101, 100]


def test_a_bad_grid_is_refused_whole():
    with pytest.raises(InputError, match="algorithm = magic"):
        TaskGrid([4], [8], algorithms=["sa", "magic"]).tasks()
    with pytest.raises(InputError, match="N must be at most"):
        TaskGrid([4], [8, 9000], algorithms=["sa"]).tasks()


def test_ranges():
    assert Axis(DEGREE).convert("5,10:14:2,20:21", None, None) == [5, 10, 12, 14, 20, 21]
    assert Axis(PARISI).convert("-0.1:0.3:0.1", None, None) == [-0.1, 0, 0.1, 0.2, 0.3]
    with pytest.raises(InputError, match="must rise"):
        Axis(DEGREE).convert("9:5", None, None)


def test_a_users_algorithm_is_told_from_ours_by_its_code():
    frame = read_table(table_bytes([*ROWS, ROWS[0] | {"code": "001234e56789"}]))
    assert frame.code.dropna().tolist() == ["001234e56789"] and len(frame) == 3
    assert b"code" not in DATA and "code" not in read_table(DATA)
