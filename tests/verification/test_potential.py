"""A potential's constant means nothing, and nor does a constant times t."""

import pytest

from stokes_ref import solve, verify

WAVE = {"height": 2, "length": 40, "depth": 6, "current": "0.5"}


def potential_file(path, offset, count=24):
    wave, rows = solve(**WAVE, digits=20), ["t,x,y,phi"]
    for j in range(count):
        t, x = j % 3, 40 * j // count
        rows.append(f"{t},{x},-2,{wave.potential(x - wave.speed * t, -2) + offset(t, x)}")
    path.write_text("\n".join(rows))
    return path


def test_a_line_in_time_is_no_error(tmp_path):
    report = verify(potential_file(tmp_path / "a.csv", lambda t, x: 7 - 3 * t), **WAVE)
    assert report.digits > 17 and "plus 7.00000" in report.notes[0]


@pytest.mark.parametrize("offset", [lambda t, x: t * t, lambda t, x: x / 8], ids=["t²", "x"])
def test_any_other_term_is(tmp_path, offset):
    assert not verify(potential_file(tmp_path / "a.csv", offset), **WAVE, no_hints=True)


def test_a_few_rows_are_given_no_constant(tmp_path):
    assert not verify(potential_file(tmp_path / "a.csv", lambda t, x: 7, 2), **WAVE, no_hints=True)
