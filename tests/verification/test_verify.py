import random
from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import digits, mp, solved, write_rows

import stokes_ref
from stokes_ref import StokesError, pade, verify
from stokes_ref.readers.documents import read_document
from stokes_ref.solver.reference import MANY_ROWS, Reference
from stokes_ref.verification.kinds import KINDS
from stokes_ref.verification.request import Conventions
from stokes_ref.verification.view import View

X = [Fraction(2 * j + 1, 16) for j in range(-25, 25)]  # the crest is not among them
POINTS = [(Fraction(j, 3) - 3, -Fraction(j % 4 + 1, 2)) for j in range(18)]


def wave(**options):
    return solved(**(options or {"steepness": "0.1"}), digits=65)


def profile(path, source=None, change=lambda x, y: (x, y), header="x,eta", shown=25):
    source = source or wave()
    return write_rows(
        path / "a.csv",
        header,
        [change(mp.convert(x), mp.mpf(source.elevation(x))) for x in X],
        shown,
    )


def flow(path, change=lambda *row: row, source=None):
    source = source or wave()
    rows = [
        change(*map(mp.convert, (*p, *source.velocity(*p), source.pressure(*p)))) for p in POINTS
    ]
    return write_rows(path / "a.csv", "x,y,u,v,p", rows, 25)


def assert_cause(report, name, least=20):
    assert report.causes and report.causes[0].name == name, str(report)
    assert report.causes[0].digits > least and "would then be" in report.hints[0], str(report)


@pytest.mark.parametrize(
    ("speed", "expected"),
    [("1.005", 30.4), ("1.051", 30.8), ("1.0929", 31.5), ("1.0922851405", 24.6)],
)
@pytest.mark.slow
def test_the_papers_tables(speed, expected):
    report = verify(stokes_ref.catalogue.path(f"paper/speed-{speed}"))
    assert abs(report.digits - expected) < 0.15 and report.wave["source"] == "header"


def test_one_row_off_by_1e_37_in_60_digits(tmp_path):
    path = profile(tmp_path, change=lambda x, y: (x, y + mp.mpf("1e-37") * (x == X[7])), shown=60)
    for options in ({"steepness": "0.1"}, {}):
        report = verify(path, require=50, **options)
        assert (report.verdict, report.digits, report.worst.line) == ("fail", 36.7, 9)
        assert_cause(report, "bad-row", 59)


@pytest.mark.parametrize(
    "options",
    [
        {"ka": "0.000123456789012345678"},
        {"steepness": "0.0765432109876543211"},
        {"crest_speed": "0.0512345678901234567"},
    ],
)
@pytest.mark.slow
def test_the_wave_is_found_from_the_data(tmp_path, options):
    report = verify(profile(tmp_path, wave(**options), shown=17))
    assert report.digits > 16 and report.wave["source"] == "data"
    assert digits(report.wave["ka"], wave(**options).ka) > 13


def test_the_wavelength_is_found_from_the_data(tmp_path):
    sized = wave(height="3.3", period=7)
    path = write_rows(
        tmp_path / "a.txt", "", [(x, sized.elevation(x)) for x in range(3, 200, 3)], 15
    )
    report = verify(path)
    assert report.digits > 13.5 and digits(report.wave["length"], sized.length) > 11


@pytest.mark.parametrize("places", [range(51), range(5, 46), range(150, 201)], ids=str)
@pytest.mark.slow
def test_the_wavelength_of_one_steep_wave_between_its_crests_is_found(tmp_path, places):
    sized = solved(height="6.75", length=50, digits=16)
    report = verify(
        write_rows(tmp_path / "a.txt", "", [(x, sized.elevation(x)) for x in places], 9)
    )
    assert report.digits > 8 and digits(report.wave["length"], 50) > 6


@pytest.mark.parametrize("steepness", ["1e-40", "0.139"])  # a lower wave has nearly the second's
@pytest.mark.slow
def test_the_wave_is_found_from_its_deep_flow(tmp_path, steepness):
    source = solved(steepness=steepness, digits=12)
    rows = [(*p, *source.velocity(*p)) for p in POINTS[:8]]
    assert verify(write_rows(tmp_path / "a.csv", "x,y,u,v", rows, 9)).digits > 7.5


def test_the_header_names_the_wave_and_its_claims_are_checked(tmp_path):
    report = verify(profile(tmp_path, header="# H/L = 0.1, c = 1.05056, y0 = -0.2566\nx,eta"))
    assert report.digits > 24 and report.wave["source"] == "header"
    assert {c.name: c.holds for c in report.claims} == {
        "steepness": True,
        "speed": True,
        "trough": True,
    }
    report = verify(profile(tmp_path, header="# H/L = 0.1, c = 1.05156\nx,eta"))
    assert [c.holds for c in report.claims] == [True, False]


def test_verdicts(tmp_path):
    short = profile(tmp_path, shown=7)
    assert [verify(short, steepness="0.1", require=n).verdict for n in (None, 7, 12)] == [
        "pass",
        "pass",
        "unclear",
    ]
    assert [verify(short, steepness="0.1001", require=n).verdict for n in (None, 12)] == [
        "pass",
        "fail",
    ]
    assert verify(short, steepness="0.11").verdict == "fail"


@pytest.mark.parametrize("options", [{"steepness": "0.1"}, {}])
@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("level", lambda x, y: (x, y + mp.mpf("1e-9"))),
        ("level", lambda x, y: (x, y + 30)),
        ("shift", lambda x, y: (x + mp.mpf("1e-6"), y)),
        ("shift", lambda x, y: (x + 2.5, y)),
        ("sign", lambda x, y: (x, -y)),
    ],
)
@pytest.mark.slow
def test_a_changed_profile(tmp_path, options, name, change):
    report = verify(profile(tmp_path, change=change), **options)
    assert report.digits < 9
    assert_cause(report, name)


@pytest.mark.parametrize(
    ("name", "held", "named"),
    [
        ("amplitude", {"steepness": "0.1"}, {"steepness": "0.05"}),
        ("amplitude", {"ka": "0.1"}, {"ka": "0.2"}),
        ("ka-for-steepness", {"ka": "0.1"}, {"steepness": "0.1"}),
        ("ka-for-steepness", {"steepness": "0.1"}, {"ka": "0.1"}),
        ("speed-squared", {"speed": "1.02"}, {"speed": "1.0404"}),
        ("branch", {"speed": "1.0929", "branch": 2}, {"speed": "1.0929"}),
        ("other-wave", {"steepness": "0.1"}, {"steepness": "0.10000001"}),
    ],
)
def test_the_wrong_wave(tmp_path, name, held, named):
    assert_cause(verify(profile(tmp_path, wave(**held)), **named), name)


def test_a_header_that_names_no_wave(tmp_path):
    report = verify(profile(tmp_path, wave(ka="0.3"), header="# steepness = 0.3\nx,eta"))
    assert not report.claims[0].holds and "kH/2" in report.hints[0]


def test_other_units(tmp_path):
    assert_cause(
        verify(profile(tmp_path, change=lambda x, y: (16 * x, 16 * y)), steepness="0.1"), "units"
    )
    assert_cause(verify(flow(tmp_path, lambda *r: (*r[:4], 1025 * r[4])), steepness="0.1"), "units")


@pytest.mark.parametrize("options", [{"steepness": "0.1"}, {}])
@pytest.mark.slow
def test_flow_samples(tmp_path, options):
    assert verify(flow(tmp_path), **options).digits > 23
    assert_cause(
        verify(flow(tmp_path, lambda x, y, u, v, p: (x, y, u - wave().speed, v, p)), **options),
        "frame",
    )
    assert_cause(verify(flow(tmp_path, lambda x, y, u, v, p: (x, y, u, -v, p)), **options), "sign")


def test_too_few_modes_and_low_order_theory(tmp_path):
    terms, a = wave().fourier_coefficients(13), mp.pi / 10
    cut = profile(
        tmp_path, change=lambda x, _: (x, mp.fsum(c * mp.cos(k * x) for k, c in enumerate(terms)))
    )
    assert_cause(verify(cut, steepness="0.1"), "few-modes")
    second = profile(tmp_path, change=lambda x, _: (x, a * mp.cos(x) + a * a * mp.cos(2 * x) / 2))
    assert_cause(verify(second, steepness="0.1"), "low-order")


@pytest.mark.parametrize("header", ["u,x_tilde,y", "u,x,y", ""])
def test_conformal_profiles(tmp_path, header):
    rows = [
        (u, z.real - (u if header != "u,x,y" else 0), z.imag)
        for u, z in zip(map(mp.convert, X), map(mp.mpc, wave().z(X)))
    ]
    report = verify(write_rows(tmp_path / "a.txt", header, rows))
    assert report.layout == "conformal profile" and report.digits >= 29


@pytest.mark.parametrize("variable", ["x", "u"])
def test_spectra(tmp_path, variable):
    rows = [(str(k), c) for k, c in enumerate(wave().fourier_coefficients(20, variable))]
    report = verify(write_rows(tmp_path / "a.txt", "k,coefficient", rows))
    assert (
        report.digits > 29
        and f"in {variable}" in report.notes[0]
        and "too few modes" in report.hints[0]
    )


def test_a_table_of_scalars(tmp_path):
    waves = {s: solved(steepness=s, digits=20) for s in ("0.02", "0.04", "0.08", "0.12")}
    rows = [(s, w.speed, w.energy) for s, w in waves.items()]
    assert verify(write_rows(tmp_path / "a", "H/L,c,energy", rows, 12), require=11)
    assert_cause(
        verify(write_rows(tmp_path / "a", "H/L,c", [(s, c * c) for s, c, _ in rows], 12)),
        "speed-squared",
        10,
    )
    assert_cause(
        verify(write_rows(tmp_path / "a", "ka,c,energy", rows, 12)), "ka-for-steepness", 10
    )
    assert_cause(
        verify(
            write_rows(
                tmp_path / "a", "H/L,c", [(s, 1 + w.ka**2 / 2) for s, w in waves.items()], 12
            )
        ),
        "low-order",
        3,
    )
    rows[2] = ("0.08", rows[2][1] + 1e-6, rows[2][2])
    report = verify(write_rows(tmp_path / "a", "H/L,c,energy", rows, 12), require=11)
    assert (report.verdict, report.digits, report.worst.line) == ("fail", 6.0, 4)


def test_a_pole_table_in_four_columns_with_one_bad_residue(tmp_path):
    table = pade(wave().at_digits(30))
    rows = [
        (c, mp.mpf(g) + mp.mpf("1e-15") * (n == 9), "0", "0")
        for n, (c, g) in enumerate(zip(table.chi, table.gamma))
    ]
    header = f"# 1. chi 2. gamma_re 3. d_chi 4. rho\n# H/L = 0.1 y0 = {mp.nstr(table.y0, 33)}\n"
    report = verify(write_rows(tmp_path / "a.dat", header, rows, 33))
    assert report.worst.line == 13 and 14 < report.digits < 15
    assert_cause(report, "bad-row", 25)


def cof(path, spoil=0):
    """A wave in HOS-ocean's layout; the potential's modes come from a level below the trough."""
    source = wave(height="0.2", length="6.25", gravity="9.81")
    k = 2 * mp.pi / source.length
    levels = [mp.mpf(source.potential(source.length * (j + 0.5) / 64, "-0.125")) for j in range(32)]
    b = [
        mp.fsum(p * mp.sinpi(n * (j + 0.5) / 32) for j, p in enumerate(levels))
        / 16
        * mp.exp(n * k / 8)
        for n in range(1, 16)
    ]
    a = [c + spoil * (j == 4) for j, c in enumerate(source.fourier_coefficients(31))]
    numbers = [
        mp.nstr(v, 15, strip_zeros=False)
        for v in (source.length, source.height, k, source.period, source.speed, mp.mpf(0))
    ]
    rows = [
        f"{j} {mp.nstr(c, 15)}" for part in ([-source.speed, *b], a) for j, c in enumerate(part)
    ]
    (path / "a.cof").write_text(
        "\n".join([" ".join(numbers[:3]), " ".join(numbers[3:]), "0.0 15 30", *rows])
    )
    return path / "a.cof"


def test_hos_ocean_files(tmp_path):
    assert verify(cof(tmp_path), require=13.5, gravity="9.81")
    assert verify(cof(tmp_path), require=13.5).causes[0].options == ("--gravity", "9.81")
    report = verify(cof(tmp_path, 1e-9), gravity="9.81")
    assert report.worst.line == 24 and report.digits == 8.3
    assert_cause(report, "bad-row", 13)


@pytest.mark.parametrize("options", [{"steepness": "0.1"}, {"crest_speed": "0.01"}])
@pytest.mark.slow
def test_patches_agree_with_the_plain_evaluation(tmp_path, options):
    source, rng = solved(**options, digits=25), random.Random(3)
    x = [rng.choice([rng.uniform(-7, 7), 10 ** rng.uniform(-6, 0)]) for _ in range(25)]
    places = [(v, float(source.elevation(v)) - 10 ** rng.uniform(-6, 1)) for v in x]
    for header in ("x,y,u,v,p", "x,eta,slope", "u,y,x_tilde"):
        rows = [(*map(float, p), *[1] * (header.count(",") - 1)) for p in places]
        (sheet,) = read_document(write_rows(tmp_path / "a", header, rows)).sheets
        with source.state.working():
            shapes = (Reference(source.flow, 80, count) for count in (0, MANY_ROWS))
            plain, fast = (
                KINDS[sheet.kind].expected(sheet, View(shape, 1, 1, 0, Conventions()))
                for shape in shapes
            )
        pairs = (pair for role in plain for pair in zip(fast[role].wave, plain[role].wave))
        assert all(digits(a, b, 1) > 22 for a, b in pairs)


VALUES = st.sampled_from(
    [
        "0",
        "1",
        "-1",
        "0.5",
        "-0.25",
        "2",
        "1e-30",
        "-1e30",
        "0.1",
        "1.05",
        "3.14159",
        "1e-9000",
        "1e9000",
    ]
)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(
        [
            "x,eta",
            "u,y",
            "k,a",
            "x,y,p",
            "x,y,u,v",
            "ka,c",
            "# y0 = 0\nchi,gamma",
            "# c = 1.05\nx,eta",
            "# H = 1 L = 9\nx,eta",
        ]
    ),
    st.data(),
)
@pytest.mark.slow
def test_nonsense_gets_a_report_or_a_clear_error(tmp_path, header, data):
    rows = data.draw(
        st.lists(st.tuples(*[VALUES] * (header.count(",") + 1)), min_size=1, max_size=7)
    )
    try:
        report = verify(write_rows(tmp_path / "a", header, rows))
    except StokesError as error:
        assert ";" in str(error) and error.exit_status == 2
    else:
        assert report.as_dict()["verdict"] in str(report) and report.digits >= 0
