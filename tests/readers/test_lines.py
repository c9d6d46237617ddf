"""Every line of a text is a row, a stated number, or listed if it holds a number."""

import math
from fractions import Fraction

import pytest

from stokes_ref import FormatError
from stokes_ref.readers import header
from stokes_ref.readers.documents import read_document

X = [Fraction(j, 2) for j in range(12)]
ROWS = "".join(f"{j / 2:.2f} {0.1 * math.cos(j / 2):.4f}\n" for j in range(12))
CSV = ROWS.replace(" ", ",")


@pytest.fixture
def read(tmp_path):
    def document(text, columns=None):
        (tmp_path / "a.txt").write_text(text, "utf-8")
        return read_document(tmp_path / "a.txt", columns)

    return document


def listed(document):
    return [name for name, is_excused in document.unused if not is_excused]


def stated(document):
    return {c.role: c.number.value for c in document.claims if c.role and c.firm}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Run 7\n" + ROWS, ["line 1: Run 7"]),
        ("wavelength 6.283185\n" + ROWS, []),
        ("Period 2\n" + ROWS, ["line 1: Period 2"]),
        ("# residual = NaN, filter = none\n" + ROWS, ["residual = NaN"]),
        ("# error: -Inf, depth = inf\n" + ROWS, ["error = -Inf"]),
        (ROWS + "--------\n", []),
        ("# step 4, t = 0 s\n" + ROWS, ["line 1: step 4"]),
        ("3 waves\n" + ROWS, ["line 1: 3 waves"]),
        (
            "2D wave, made 2024-01-31 12:30:00\n" + ROWS,
            ["line 1: 2D wave, made 2024-01-31 12:30:00"],
        ),
        ("*** Stokes wave ***\n---------\n" + ROWS, []),
        ("# Free surface\n" + ROWS, []),
        ("# x and then the height above it\n" + ROWS, []),
        (ROWS + "# 12 points\n", ["line 13: 12 points"]),
        (ROWS + "Done in 3.2 seconds\nGoodbye\n", ["line 13: Done in 3.2 seconds"]),
        (ROWS.replace("\n", " # was 0.3\n", 1), ["line 1: was 0.3"]),
        (ROWS.replace("\n", "\n# 0.25 0.09\n", 1), ["line 2: 0.25 0.09"]),
        ("# H = 0.2 after 40 steps\n" + ROWS, ["line 1: after 40 steps"]),
        ("# Run 7, H = 0.2\n" + ROWS, ["line 1: Run 7"]),
        ("# L = 2 pi\n" + ROWS, ["line 1: L = 2 pi"]),
        ("# x eta(0.5)\n" + ROWS, ["line 1: 0.5"]),
        ("# 1. x [m] 2. eta [m]\n" + ROWS, []),
        ("12\nx eta\n" + ROWS, []),
        ("# N = 12\n" + ROWS, []),
        ("".join(f"# {j}\n" for j in range(3000)) + ROWS, ["lines 1-3000"]),
        ("x,eta,note\n" + CSV.replace("\n", ",run3\n", 1), ["note"]),
        ("x,eta,z\n" + CSV.replace("\n", ",4\n"), ["z"]),
        ("x,eta,y\n" + CSV.replace("\n", ",4\n"), []),
        (ROWS[:-1] + " try2\n", ["column 3"]),
    ],
)
def test_what_holds_a_number_and_is_not_used_is_listed(read, text, names):
    document = read(text)
    assert listed(document) == names and list(document.sheets[0].values["x"]) == X


def test_the_list_is_bounded(read):
    assert len(read("# 1\n\n" * 500 + ROWS).unused) <= 21


def test_statements_past_the_limit_are_listed(read, monkeypatch):
    monkeypatch.setattr(header, "MAX_STATEMENTS", 1)
    assert listed(read("# H = 1\n# c = 9\n" + ROWS)) == ["line 2: c = 9"]


def test_only_text_and_what_the_user_left_out_are_excused(read):
    text = "x,eta,old,note\n" + CSV.replace("\n", ",4,ok\n")
    assert read(text).unused == [("old", False), ("note", True)]
    assert read(text, "x,eta,_,_").unused == [("old", True), ("note", True)]


def test_an_index_is_used_only_while_it_counts(read):
    text = ",x,eta\n" + "".join(f"{j},{row}\n" for j, row in enumerate(CSV.split()))
    assert listed(read(text)) == [] and listed(read(text.replace("\n7,", "\n8,"))) == ["column 1"]


def test_an_empty_row_is_listed(read):
    assert read(CSV.replace("\n", "\n,\n", 1) + ",\n").unused == [("empty row at line 2", True)]


@pytest.mark.parametrize(
    "row",
    [
        *("0.00**********", "********** 0.1", "********************", "0.00 *****", "0 missing"),
        *("missing 0.1", "0.0 <NA>", "<NA> <NA>", "0 --", "0 ?", "0 NaN", "0 -1.#IND", "0.50 oops"),
        *("0,", ",0.1", "0,missing", "0,N/A", "#####,0.1", "0,#VALUE!", "13", "0.0-0.1000"),
        *("0 dry", "5 invalid", "0.0 no data"),
    ],
)
def test_a_first_row_that_failed_is_not_a_title(read, row):
    with pytest.raises(FormatError, match="line 1[ :]"):
        read(f"{row}\n{CSV if ',' in row else ROWS}")


@pytest.mark.parametrize("line", ["Segmentation fault", "oops", "step 5"])
def test_prose_between_rows_is_refused(read, line):
    with pytest.raises(FormatError, match="line 2[ :]"):
        read(ROWS.replace("\n", f"\n{line}\n", 1))


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("Wavelength L = 75.0", {"length": 75}),
        ("The wavelength is L = 75", {"length": 75}),
        ("Wavelength, L = 75", {"length": 75}),
        ("Wavelength (L): 75", {"length": 75}),
        ("Wave period T = 9.0 s", {"period": 9}),
        ("Wave period T [ms] = 9000", {"period": 9}),
        ("Water depth H = 10", {"depth": 10}),
        ("Phase speed C = 8", {"speed": 8}),
        ("Parameters: H=2,T=9;h=10", {"height": 2, "period": 9, "depth": 10}),
        ("H = 2, Uc = -1.", {"height": 2, "current": -1}),
        ("Wavelength 75 m", {"length": 75}),
        ("The wavelength is 75", {"length": 75}),
        ("Wave height 4", {"height": 4}),
        ("Wavelength,75", {"length": 75}),
        ("Wave height ..... 2.5", {"height": 2.5}),
        ("wavelength := 75", {"length": 75}),
        ("c = np.float64(9.5)", {"speed": 9.5}),
        ("Computed wavelength = 75", {"length": 75}),
        ("Tank water depth d = 10", {"depth": 10}),
        ("relative error of c = 1e-9", {}),
        ("domain length L = 120", {}),
        ("L = 75", {}),
        ("time step T = 0.1", {}),
        ("points per wavelength = 32", {}),
        ("depth = inf, current = none", {}),
    ],
)
@pytest.mark.parametrize("layout", ["# {}\n" + ROWS, ROWS + "# {}\n", ROWS + "{}\n"])
def test_a_firm_name_states_its_number_anywhere(read, layout, line, numbers):
    document = read(layout.format(line))
    assert stated(document) == numbers and not document.unused


@pytest.mark.parametrize(
    "line",
    [
        *("c = NaN", "H/L: inf", "H = ******", "H = 2, T = ?", "depth = -inf", "period = <NA>"),
        *(
            "T = NaN",
            "c = NaNm/s",
            "C = ****",
            "c = -nan(ind)",
            "c = [nan]",
            "c = NaN.",
            "Wavelength NaN",
        ),
    ],
)
def test_a_firm_name_must_have_a_finite_number(read, line):
    with pytest.raises(FormatError, match="line 13: .* not a finite number"):
        read(f"{ROWS}# {line}\n")


@pytest.mark.parametrize(
    "head",
    [
        *("# t = {}", "t={}", "# Time: {}000 ms", "# time {}", "# snapshot t = {}"),
        *("# T = {}\nx eta", "Time {}", "# Elevation at time {} s"),
    ],
)
def test_a_time_above_each_block_is_a_column(read, head):
    document = read("".join(f"{head.format(t)}\n{ROWS}\n" for t in (1, 2, 4)))
    assert list(document.sheets[0].values["t"]) == [1] * 12 + [2] * 12 + [4] * 12
    assert not document.claims and not document.unused


@pytest.mark.parametrize(
    "head", ["# t/T = 0.{}", "# phase = {}0 deg", "# frame {}", "# {}.5", "# t = {}*T/4", "tau={}"]
)
def test_the_same_places_under_headings_that_are_not_known_are_refused(read, head):
    with pytest.raises(FormatError, match="same places again.*line 14"):
        read("".join(f"{head.format(j)}\n{ROWS}" for j in (1, 2)))


def test_the_same_places_beside_an_unknown_column_are_refused_until_it_is_left_out(read):
    text = "x,eta,t/T\n" + CSV.replace("\n", ",0\n") + CSV.replace("\n", ",0.25\n")
    with pytest.raises(FormatError, match="same places again.*t/T"):
        read(text)
    assert list(read(text, "x,eta,_").sheets[0].values["x"]) == X + X


def test_an_axis_with_no_known_coordinate_is_refused(read):
    with pytest.raises(FormatError, match="same places again.*frame"):
        read('{"x": [0, 1, 2], "frame": [1, 2], "eta": [[1, 0, -1], [1, 0, -1]]}')


def test_a_block_with_no_time_is_refused(read):
    with pytest.raises(FormatError, match="line 13 heads a block"):
        read(f"{ROWS}# t = 1\n{ROWS}")


def test_gauges_in_blocks_have_their_x(read):
    document = read("# t eta\n" + "".join(f"# x = {x}\n{ROWS}" for x in (0, 5)))
    assert list(document.sheets[0].values["x"]) == [0] * 12 + [5] * 12


@pytest.mark.parametrize(
    ("top", "metres", "numbers"),
    [
        ("# H = 2 m, L = 60\nx,eta [mm]", "0.001", {"height": 2000, "length": 60000}),
        ("# H = 0.2 cm, c = 150\nx,eta", "0.01", {"height": "0.2", "speed": 150}),
        ("# H = 20 cm\nx,eta", "1", {"height": "0.2"}),
        ("# wavelength = 20 ft\nx,eta", "1", {"length": "6.096"}),
        ("# H = 20cm, L = 6m, c = 3\nx,eta", "1", {"height": "0.2", "length": 6, "speed": 3}),
        ("# g = 9.81 m/s^2, H = 20\nx [cm],eta [cm]", "0.01", {"gravity": 981, "height": 20}),
        ("# H = 10 ft, current = 1 m s-1\nx [m],eta", "1", {"height": "3.048", "current": 1}),
        ("# H = 2\nx,eta", None, {"height": 2}),
    ],
)
def test_claims_are_in_the_files_unit(read, top, metres, numbers):
    document = read(f"{top}\n{CSV}")
    assert document.metres == (metres and Fraction(metres)) and not document.unused
    assert stated(document) == {role: Fraction(value) for role, value in numbers.items()}


def test_a_converted_claim_still_says_how_it_was_written(read):
    whole, rounded = read(f"# H = 2000 mm, L = 197.25 ft\nx [m],eta [m]\n{CSV}").claims
    assert whole.is_whole and whole.last_place == Fraction("0.001")
    assert not rounded.is_whole and rounded.last_place == Fraction("0.003048")


def test_pascals_over_a_density_follow_the_unit_of_length(read):
    (sheet,) = read("x [cm],z [cm],p [kPa]\n0,-10,1\n5,-10,2\n").sheets
    assert list(sheet.values["pressure"]) == [10**7, 2 * 10**7]


def test_a_row_of_units_is_not_a_line_of_names(read):
    document = read(f"t,eta\ns,m\n{CSV}")
    assert document.sheets[0].kind == "gauge" and document.metres == 1


@pytest.mark.parametrize(("top", "is_length"), [("H/L = 0.1", False), ("H = 1", True)])
def test_the_l_of_a_conformal_profile_is_its_length_only_beside_h(read, top, is_length):
    assert ("length" in stated(read(f"# {top}, L = 10\nu_conformal y\n{ROWS}"))) == is_length


@pytest.mark.parametrize(("title", "t"), [("Time 1.5 s", Fraction(3, 2)), ("t=1500 ms", None)])
def test_a_zones_title_gives_its_time_only_in_seconds(read, title, t):
    (sheet,) = read(f'VARIABLES = "x" "eta"\nZONE T="{title}"\n{ROWS}').sheets
    assert sheet.values.get("t", [None])[0] == t


def workbook(path, **sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path / "a.xlsx")
    return read_document(path / "a.xlsx")


CELLS = [("x", "eta"), *((j / 2, math.cos(j / 2)) for j in range(12))]


def test_a_sheet_of_stated_numbers_is_read(tmp_path):
    document = workbook(tmp_path, wave=[("H", 2), ("Wavelength", 60, "m")], rows=CELLS)
    assert stated(document) == {"height": 2, "length": 60} and not document.unused


def test_one_sheet_does_not_hide_another_with_the_same_columns(tmp_path):
    with pytest.raises(FormatError, match="'reference' and 'numerical'"):
        workbook(tmp_path, reference=CELLS, numerical=CELLS[:9])
