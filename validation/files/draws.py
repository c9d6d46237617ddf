"""Random waves, sampled as other programs would sample them, under random conventions."""

from __future__ import annotations

import random
from dataclasses import dataclass
from functools import cache
from math import cos, log, pi, tanh
from typing import Any

from stokes_ref import Wave, solve

WAVES = 160  # files share these, to save solving
KINDS = ("profile", "profile", "gauge", "instants", "phase", "flow", "flow", "vertical", "spectrum")


@dataclass
class Data:
    """The true columns of a file, in floats, and what its numbers mean.

    `scales` has the scale of each column that is scored. `wave` and `conventions` are options.
    """

    kind: str
    wave: dict[str, str]
    conventions: dict[str, str]
    columns: dict[str, list[float]]
    scales: dict[str, float]
    angles: list[float]  # of each row, from the crest


@cache
def _wave(seed: int, number: int) -> tuple[dict[str, str], Wave]:
    rng = random.Random(f"{seed}/wave {number}")
    kd = rng.choice([None, 10 ** rng.uniform(log(0.35, 10), log(4, 10))])
    steepness = 0.135 * tanh(0.9 * (kd or 99)) * rng.choice([rng.uniform(0.02, 0.85), 0.3])
    length = rng.choice([None, float(f"{10 ** rng.uniform(-0.3, 2.6):.3g}")])
    gravity = float(rng.choice(["9.81", "9.80665", "9.81", "32.2"])) if length else 1
    unit = length / 2 / pi if length else 1
    options = {"steepness": f"{steepness:.3g}"}
    if length:
        options = {"height": f"{steepness * length:.3g}", "length": f"{length:g}"}
        options["gravity"] = f"{gravity:g}"
    if kd:
        options["depth"] = f"{kd * unit:.3g}"
    if rng.random() < 0.25:
        options["current"] = f"{rng.uniform(-0.1, 0.2) * (gravity * unit) ** 0.5:.2g}"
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
        data.scales.update(dict.fromkeys(names, scale))
    if "p" in wanted:
        gravity = float(data.wave.get("gravity", 1))
        density = rng.choice([1, 1025, 1000]) if "length" in data.wave else 1
        total = [density * float(wave.pressure(*point)) for point in zip(x, y)]
        dynamic = [p + density * gravity * height for p, height in zip(total, y)]
        data.columns["p"], data.scales["p"] = rng.choice([total, dynamic]), max(map(abs, dynamic))
        data.conventions.update({"density": str(density)} if density != 1 else {})
        data.conventions.update({"pressure": "dynamic"} if data.columns["p"] is dynamic else {})
    data.columns[up] = [round(height + level, 12) for height in y]


def draw(rng: random.Random, seed: int) -> Data:
    """One file's true data."""
    (options, wave), kind = _wave(seed, rng.randrange(WAVES)), rng.choice(KINDS)
    length, height, speed = (float(value) for value in (wave.length, wave.height, wave.speed))
    data, depth = Data(kind, options, {}, {}, {}, []), float(options.get("depth", "inf"))
    if kind == "spectrum":
        terms = list(map(float, wave.fourier_coefficients(rng.randint(12, 30))))
        data.columns, data.scales = {"k": [*range(len(terms))], "eta_k": terms}, {"eta_k": height}
        return data
    level = rng.choice([0, 0, 0, depth if depth < 1e9 else float(f"{3 * height:.2g}")])
    crest = rng.choice([0, 0, 0, float(f"{length * rng.uniform(-0.5, 0.5):.3g}")])
    crest *= kind not in ("phase", "vertical")
    stated: dict[str, Any] = {"level": level, "crest_at": crest}
    data.conventions = {name: f"{value:g}" for name, value in stated.items() if value}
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
        data.scales["eta"] = height
    return data


def spoiled(rng: random.Random, data: Data, size: float, is_named: bool) -> tuple[str, str, list]:
    """A fault of this relative size in one column: its name, the column, and the new values.

    A factor is put only on a wave that the options name. Otherwise another wave takes up most of
    it, and rightly so: even a header is held only to its rounding.
    """
    column = rng.choice(sorted(data.scales))
    values, step = data.columns[column], size * data.scales[column]
    faults = ["noise", "row", *["ripple"] * (len(set(data.angles)) > 30), *["factor"] * is_named]
    faults = faults if any(values) else faults[:2]
    fault, row = rng.choice(faults), rng.randrange(len(values))
    if fault == "row":
        row = max(row, 3)  # a spectrum's first terms are what its wave is fitted to
        return fault, column, [value + step * (j == row) for j, value in enumerate(values)]
    if fault == "ripple":
        return fault, column, [v + step * cos(11 * a) for v, a in zip(values, data.angles)]
    if fault == "factor":
        return fault, column, [v * (1 + step / max(map(abs, values))) for v in values]
    return fault, column, [value + step * rng.uniform(-1, 1) for value in values]
