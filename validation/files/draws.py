"""Random waves, sampled as other programs would sample them, under random conventions."""

from __future__ import annotations

import random
from dataclasses import dataclass
from functools import cache
from math import cos, log, pi, tanh
from typing import Any

from stokes_ref import Wave, solve

WAVES = 160  # files share these, to save solving
KINDS = (
    *("profile", "profile", "gauge", "instants", "instants", "phase", "conformal"),
    *("flow", "flow", "vertical", "spectrum", "scalars"),
)
STANDARD_GRAVITY = {"m": "9.80665", "cm": "980.665", "mm": "9806.65", "ft": "32.174048556430446"}
UNIT_OF_GRAVITY = {"9.81": "m", "32.2": "ft", **{g: unit for unit, g in STANDARD_GRAVITY.items()}}
SCALARS = ("speed", "crest", "kinetic_energy", "potential_energy", "momentum")


@dataclass
class Data:
    """The true columns of a file, in floats, and what its numbers mean.

    `scales` has the scale of each number that is scored. `wave` and `conventions` are options.
    """

    kind: str
    wave: dict[str, str]
    conventions: dict[str, str]
    columns: dict[str, list[float]]
    scales: dict[str, list[float]]
    angles: list[float]  # of each row, from the crest
    solved: Wave | None = None  # unless each row is a wave


@cache
def _wave(seed: int, number: int) -> tuple[dict[str, str], Wave]:
    rng = random.Random(f"{seed}/wave {number}")
    kd = rng.choice([None, 10 ** rng.uniform(log(0.35, 10), log(4, 10))])
    share = rng.uniform(0.85, 1.03) if number % 20 == 0 else rng.uniform(0.02, 0.85)
    steepness = 0.135 * tanh(0.9 * (kd or 99)) * rng.choice([share, share, 0.3])
    length = rng.choice([None, float(f"{10 ** rng.uniform(-0.3, 2.6):.3g}")])
    gravity = rng.choice(["9.81", "9.81", "9.80665", *UNIT_OF_GRAVITY]) if length else "1"
    unit = length / 2 / pi if length else 1
    options = {"steepness": f"{steepness:.3g}"}
    if length:
        options = {"height": f"{steepness * length:.3g}", "length": f"{length:g}"}
        options["gravity"] = gravity
    if kd:
        options["depth"] = f"{kd * unit:.3g}"
    if rng.random() < 0.25:
        options["current"] = f"{rng.uniform(-0.1, 0.2) * (float(gravity) * unit) ** 0.5:.2g}"
    return options, solve(**options, digits=20)


@cache
def mild_wave(seed: int, number: int) -> tuple[dict[str, str], Wave]:
    """A wave over a bed whose potential is well summed by a few modes in x."""
    rng = random.Random(f"{seed}/mild wave {number}")
    kd, length = rng.uniform(0.9, 4), rng.uniform(2, 200)
    sizes = {"height": length * tanh(kd) * rng.uniform(0.005, 0.04), "length": length}
    sizes["depth"] = kd * length / 2 / pi
    sizes["current"] = rng.choice([0, 0, rng.uniform(-0.1, 0.2) * length**0.5])
    options = {name: f"{value:.3g}" for name, value in sizes.items()}
    options["gravity"] = rng.choice(["9.81", "9.80665"])
    return options, solve(**options, digits=20)


def _surface(rng: random.Random, kind: str, wave: Wave, crest: float) -> dict[str, list[float]]:
    """Where the surface is sampled. Each number is short, so that the file has it exactly."""
    length, period, count = float(wave.length), float(wave.period), rng.randint(32, 70)
    start, span = rng.choice([0, -0.5, rng.uniform(-1, 1)]), rng.choice([1, 1, 2, 1.3])
    turns = [start + span * (j + rng.choice([0, 0, rng.random()])) / count for j in range(count)]
    if kind == "phase":
        return {"phase [deg]": [round(360 * turn, 1) for turn in turns]}
    axis, unit = ("t", period) if kind == "gauge" else ("x", length)
    columns = {axis: [float(f"{turn * unit + crest * (axis == 'x'):.4g}") for turn in turns]}
    if kind == "instants":
        columns = {"t": [0.0] * count + [float(f"{period / 5:.2g}")] * count, "x": columns["x"] * 2}
    return columns


def _inside(rng: random.Random, kind: str, wave: Wave, depth: float) -> dict[str, list[float]]:
    """Points under the trough, on a grid or on one vertical."""
    length, top = float(wave.length), 1.1 * float(wave.trough)
    bottom, rows = max(-0.95 * depth, top - length / 4), 14 if kind == "vertical" else 3
    levels = [float(f"{top + (bottom - top) * j / rows:.3g}") for j in range(rows)]
    if kind == "vertical":
        return {"z": levels}
    count = rng.randint(9, 13)
    along = [float(f"{length * j / count:.4g}") for j in range(count)]
    return {"x": along * rows, rng.choice("yz"): [y for y in levels for _ in along]}


def _flow(rng: random.Random, wave: Wave, data: Data, x: list[float], level: float) -> None:
    """Add the velocity, the pressure or both."""
    up = "z" if "z" in data.columns else "y"
    y, wanted = data.columns[up], rng.choice(["uv", "uv", "uvp", "p"])
    if "u" in wanted:
        u, v = zip(*(map(float, wave.velocity(*point)) for point in zip(x, y)))
        current, names = float(data.wave.get("current", 0)), ("u", "w" if up == "z" else "v")
        scale = max(*(abs(value - current) for value in u), *map(abs, v))
        moving = float(wave.speed) * (rng.random() < 0.15)
        data.conventions.update({"frame": "wave"} if moving else {})
        data.columns.update(zip(names, ([value - moving for value in u], list(v))))
        data.scales.update(dict.fromkeys(names, [scale] * len(y)))
    if "p" in wanted:
        gravity = float(data.wave.get("gravity", 1))
        density = rng.choice([1, 1025, 1000]) if "length" in data.wave else 1
        total = [density * float(wave.pressure(*point)) for point in zip(x, y)]
        dynamic = [p + density * gravity * height for p, height in zip(total, y)]
        data.columns["p"] = rng.choice([total, dynamic])
        data.scales["p"] = [max(map(abs, dynamic))] * len(y)
        data.conventions.update({"density": str(density)} if density != 1 else {})
        data.conventions.update({"pressure": "dynamic"} if data.columns["p"] is dynamic else {})
    data.columns[up] = [round(height + level, 12) for height in y]


def _conformal(rng: random.Random, wave: Wave, data: Data, level: float) -> Data:
    """The surface at even steps of the conformal coordinate."""
    length, count = float(wave.length), rng.randint(32, 70)
    u = [float(f"{length * (j / count - 0.5):.4g}") for j in range(count)]
    z = [complex(wave.z((along, 0))) for along in u]
    data.columns = {"u": u, "x": [v.real for v in z], "y": [v.imag + level for v in z]}
    data.scales = {name: [float(wave.height)] * count for name in "xy"}
    data.angles = [2 * pi * along / length for along in u]
    return data


def _table(rng: random.Random, options: dict[str, str]) -> Data:
    """A table of scalars, for a few waves that are chosen by the same options."""
    heights = [name for name in options if name in ("steepness", "height")]
    rows = [
        {**options, **{name: f"{float(options[name]) * part:.3g}" for name in heights}}
        for part in (0.2, 0.5, 1)
    ]
    waves = [solve(**row, digits=20) for row in rows]
    scored = {n: [float(getattr(wave, n)) for wave in waves] for n in rng.sample(SCALARS, 3)}
    columns = {name: [float(row[name]) for row in rows] for name in options}
    scales = {name: list(map(abs, values)) for name, values in scored.items()}
    return Data("scalars", {}, {}, {**columns, **scored}, scales, [])


def draw(rng: random.Random, seed: int) -> Data:
    """One file's true data."""
    (options, wave), kind = _wave(seed, rng.randrange(WAVES)), rng.choice(KINDS)
    length, height, speed = (float(value) for value in (wave.length, wave.height, wave.speed))
    data, depth = Data(kind, options, {}, {}, {}, [], wave), float(options.get("depth", "inf"))
    if kind == "scalars":
        return _table(rng, options)
    if kind == "spectrum":
        terms = list(map(float, wave.fourier_coefficients(rng.randint(12, 30))))
        data.columns = {"k": [*range(len(terms))], "eta_k": terms}
        data.scales = {"eta_k": [height] * len(terms)}
        return data
    level = rng.choice([0, 0, 0, depth if depth < 1e9 else float(f"{3 * height:.2g}")])
    crest = rng.choice([0, 0, 0, float(f"{length * rng.uniform(-0.5, 0.5):.3g}")])
    crest *= kind not in ("phase", "vertical", "conformal")
    stated: dict[str, Any] = {"level": level, "crest_at": crest}
    data.conventions = {name: f"{value:g}" for name, value in stated.items() if value}
    if kind == "conformal":
        return _conformal(rng, wave, data, level)
    inside = kind in ("flow", "vertical")
    data.columns = _inside(rng, kind, wave, depth) if inside else _surface(rng, kind, wave, crest)
    count = len(next(iter(data.columns.values())))
    x = data.columns.get("x") or [p * length / 360 for p in data.columns.get("phase [deg]", [])]
    t = data.columns.get("t", [0] * count)
    ahead = [a - crest - speed * b for a, b in zip(x or [0] * count, t)]
    data.angles = [2 * pi * a / length for a in ahead]
    if inside:
        _flow(rng, wave, data, ahead, level)
    else:
        data.columns["eta"] = [float(eta) + level for eta in wave.elevation(ahead)]
        data.scales["eta"] = [height] * count
    return data


def spoiled(rng: random.Random, data: Data, size: float, is_named: bool) -> tuple[str, str, list]:
    """A fault of this relative size in one column: its name, the column, and the new values.

    A factor is put only on a wave that the options name. Otherwise another wave takes up most of
    it, and rightly so: even a header is held only to its rounding.
    """
    column = rng.choice(sorted(data.scales))
    values, steps = data.columns[column], [size * scale for scale in data.scales[column]]
    faults = ["noise", "row", *["ripple"] * (len(set(data.angles)) > 30), *["factor"] * is_named]
    faults += ["frozen"] * (data.kind == "instants")
    faults = faults if any(values) else faults[:2]
    fault, row = rng.choice(faults), rng.randrange(len(values))
    if fault == "frozen":  # the second instant repeats the first
        return fault, column, values[: len(values) // 2] * 2
    if fault == "row":
        shape = [float(j == row) for j in range(len(values))]
    elif fault == "ripple":
        shape = [cos(11 * angle) for angle in data.angles]
    elif fault == "factor":
        shape = [value / max(map(abs, values)) for value in values]
    else:
        shape = [rng.uniform(-1, 1) for _ in values]
    return fault, column, [v + step * part for v, step, part in zip(values, steps, shape)]
