"""A wave's pictures are in its own units."""

import math

import pytest

from stokes_ref import plotting, solve

pytest.importorskip("matplotlib")


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    def draw(kind, **options):
        figures = []
        monkeypatch.setattr(plotting, "save_figure", lambda figure, _: figures.append(figure))
        plotting.plot(kind, solve(digits=8, **options), tmp_path / "a.png")
        return figures[0].texts[0].get_text(), *figures[0].axes

    return draw


@pytest.mark.parametrize(("gravity", "unit"), [(None, " (m)"), ("9.81", " (m)"), ("32.2", "")])
def test_a_profile_spans_the_length_and_the_height(drawn, gravity, unit):
    title, whole, _ = drawn("profile", height=3, length=80, depth=10, gravity=gravity)
    x, y = whole.lines[0].get_data()
    assert (max(x) - min(x), max(y) - min(y)) == pytest.approx((80, 3))
    assert whole.get_ylim()[0] < -10
    assert (whole.get_xlabel(), whole.get_ylabel()) == (f"x{unit}", f"y{unit}")
    assert ("H = 3.000 m, λ = 80.00 m" if unit else "g = 32.20") in title


@pytest.mark.parametrize("wave", [{"steepness": "0.1"}, {"height": "1e499", "length": "1e500"}])
def test_a_wave_with_no_units_that_floats_hold_is_drawn_over_its_length(drawn, wave):
    title, whole, _ = drawn("profile", **wave)
    x, y = whole.lines[0].get_data()
    assert (max(x) - min(x), max(y) - min(y)) == pytest.approx((1, 0.1))
    assert whole.get_xlabel() == "x/λ"
    assert "H/λ = 0.1000" in title


def test_a_low_waves_first_mode_is_half_its_height(drawn):
    _, plain, _ = drawn("spectrum", height="0.02", length=100)
    assert plain.lines[0].get_ydata()[0] == pytest.approx(-2)


@pytest.mark.slow
def test_the_speed_rises_from_that_of_linear_waves_to_that_of_the_highest(drawn):
    _, whole, _ = drawn("speed", height=3, length=100, gravity="9.81")
    heights, speeds = whole.lines[0].get_data()
    linear = math.sqrt(9.81 * 100 / (2 * math.pi))
    assert (speeds[0], speeds[-1]) == pytest.approx((linear, 1.0923 * linear), rel=1e-4)
    assert heights[-1] == pytest.approx(14.106, rel=1e-3)
    assert whole.lines[1].get_xdata() == pytest.approx([3])


@pytest.mark.slow
def test_a_solitary_wave_is_drawn_from_its_crest_to_its_tails_over_its_bed(drawn):
    title, whole, _ = drawn("profile", solitary=True, height=1, depth=10)
    _, y = whole.lines[0].get_data()
    assert max(y) == pytest.approx(1) and 0.001 < y[0] == y[-1] < 0.01
    assert whole.get_ylim()[0] < -10
    assert title.startswith("Solitary wave with H = 1.000 m") and "λ" not in title


@pytest.mark.slow
def test_the_fastest_solitary_wave_is_not_the_highest(drawn):
    _, whole, _ = drawn("speed", solitary=True, height=1, depth=100)
    heights, speeds = whole.lines[0].get_data()
    e = heights[1]
    assert speeds[1] ** 2 == pytest.approx(1 + e - e**2 / 20 - 3 * e**3 / 70, abs=2e-4)
    assert max(speeds) > 1.294 and speeds[-1] == pytest.approx(1.29089, abs=1e-4)
    assert whole.lines[1].get_xydata()[0] == pytest.approx([0.01, 1.004985053])


@pytest.mark.parametrize("kind", ["spectrum", "poles", "density"])
def test_a_solitary_wave_has_no_other_picture(run, tmp_path, monkeypatch, kind):
    monkeypatch.setattr("stokes_ref.solve", None)
    status, _, error = run("plot", kind, "--solitary --height 1 --depth 2 -o", tmp_path / "a.png")
    assert status == 2 and "periodic waves only" in error
