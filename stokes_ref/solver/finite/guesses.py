"""Guesses at a wave over a bed, and at the height of its branch point. No result rests on them."""

from __future__ import annotations

from dataclasses import replace
from typing import cast

import gmpy2
from gmpy2 import mpfr, mpq

from ...numerics.fft import cosine_series, grid_values, power_of_two
from ...numerics.linear import interpolate_locally
from ...numerics.precision import PLANNING_BITS, pi, precision, smallness
from ...numerics.series import Series
from ..equation import State
from ..maps import ConformalMap
from ..newton import ROUGH
from ..plotnikov import SLACK
from .stripmap import StripMap

DEEP_ENOUGH = 20  # the kd beyond which the bed changes no bit of a guess


def _pole(total: mpfr) -> mpfr:
    """The σ for which Σ k/sinh kσ is about `total`. For a small σ the sum is π²/4σ² − 1/2σ."""
    if total > 0.4:
        return (gmpy2.sqrt(1 + 4 * total * pi() ** 2) - 1) / (4 * total)
    return gmpy2.log(2 + 2 / total)


def cnoidal(q2: mpfr, depth: mpq) -> tuple[mpfr, mpfr]:
    """A and σ of the surface A Σ k cos ku/sinh kσ, at the working precision.

    That is the cnoidal wave of Korteweg and de Vries. With A = 4t³/(3 + t²), where t = tanh d,
    its second harmonic is also that of Stokes at any depth.
    """
    t = gmpy2.tanh(mpfr(depth))
    scale, sigma = 4 * t**3 / (3 + t * t), mpfr("inf")
    for _ in range(3):  # 1 − q2 = 2y(0)/B, and B exceeds t by y(0) in the solitary wave
        sigma = _pole((1 - q2) * t / (2 - (1 - q2) * (1 - t) * gmpy2.exp(-sigma)) / scale)
    return scale, sigma


def q2_for(crest_speed_squared: mpfr, height: mpfr, depth: mpq) -> mpfr:
    """Q²/B for a wave of about this Q² and height, with the crest's share of H a cnoidal wave's."""
    share = mpfr(1) / 2
    for _ in range(3):
        q2 = crest_speed_squared / (crest_speed_squared + 2 * share * height)
        sigma = cnoidal(q2, depth)[1]
        share = 1 - 2 * sigma / pi() ** 2 if sigma < 1 else (1 + gmpy2.sech(sigma)) / 2
    return q2


def branch_height_floor(q2: mpfr, depth: mpq) -> mpfr:
    """A number a little under v_c, from an empirical fit. It only chooses maps.

    On a steep wave v_c is about Q³/Ū. On a gentle one it lies under the cnoidal wave's pole.
    """
    with precision(PLANNING_BITS + smallness(1 - q2)):
        t = gmpy2.tanh(mpfr(depth))
        steep = t * q2**1.5 * (1.22 + 0.42 * (1 - t) ** 2) * (1 + 0.6 * q2**2)
        gentle = cnoidal(q2, depth)[1] - t * (3.1 - 1.25 * t)
        return max(steep, gentle)


def _sharpness(q2: mpfr) -> int:
    """The bits of Q³, by which a steep crest needs more than the rest of the surface."""
    return 3 * smallness(q2) // 2


def _on_grid(
    conformal: ConformalMap, intervals: int, bits: int, stretch: mpq | int = 1
) -> list[mpfr]:
    """The chord 2 sin(u/2), squared, on a grid in q. An even function of u is smooth in it.

    With a `stretch`, u is multiplied by it, up to the trough.
    """
    periodic, step = grid_values(conformal.periodic_u(bits), intervals), pi() / intervals
    factor, most = mpfr(stretch) / 2, pi() / 2
    return [4 * gmpy2.sin(min((step * j + p) * factor, most)) ** 2 for j, p in enumerate(periodic)]


def _carried(
    f: Series, old: ConformalMap, points: list[mpfr], accuracy: int, bits: int
) -> list[mpfr]:
    """A series on the map `old` at these squared chords, to about `accuracy` bits.

    On twice the points that its modes need, each node of a polynomial gains three bits. The
    grid's u grows geometrically beyond the crest's width, so the polynomials are in a logarithm.
    """
    half = accuracy // 6 + 1
    intervals = 2 * power_of_two(max(old.modes(accuracy), 2 * half))
    core = (old.u_q(bits).ends()[0] * min(old.decay, 1) * 2 / pi()) ** 2
    nodes, points = (
        [gmpy2.log(core + x) for x in chords] for chords in (_on_grid(old, intervals, bits), points)
    )
    return interpolate_locally(nodes, grid_values(f, intervals), points, half)


def _from_flat(q2: mpfr, depth: mpq, points: list[mpfr], bits: int) -> list[mpfr]:
    """A multiple of B − 2y at these squared chords, by the approximation of Davies.

    The complex velocity's cube is taken to be the cnoidal wave 1 − A Σ k cos k(w + id)/sinh kσ.
    With A near 4 sinh² d, that is close to Stokes's wave when it is short, and to Packham's
    solitary wave when it is long. At Q = 0 it has a corner of 120°.
    """
    d, fall = mpfr(min(depth, DEEP_ENOUGH)), 1 - q2 * gmpy2.sqrt(q2)
    sigma = _pole(fall / (4 * gmpy2.sinh(d) ** 2 * gmpy2.cosh(d) * (1 - fall / 12)))
    uniform = StripMap(depth, depth, mpq(sigma - d) / depth)
    terms = [k and k / gmpy2.sinh(k * sigma) for k in range(uniform.modes(ROUGH))]
    even, odd = ([a * f(k * d) for k, a in enumerate(terms)] for f in (gmpy2.cosh, gmpy2.sinh))
    scale = fall / sum(even)
    real = Series.of([1, *(-scale * a for a in even[1:])], bits)
    imaginary = Series.of([scale * a for a in odd], bits, odd=True)
    cubes = _carried(real * real + imaginary * imaginary, uniform, points, ROUGH, bits)
    return list(map(gmpy2.cbrt, cubes))


def _from_wave(old: State, q2: mpfr, points: list[mpfr], bits: int) -> list[mpfr]:
    """B − 2y at these squared chords.

    Near a sharp crest (B − 2y)³ is about Q⁶ + (3Ūu/2)², which at Q = 0 is Stokes's corner. That
    form takes the place of the old crest, and the old wave is kept farther out.
    """
    share, reach = max(0, 1 - q2 / old.q2), old.crest_speed_squared
    surface, values = _carried(old.y, old.map, points, ROUGH + _sharpness(q2), bits), []
    crest = (old.B - 2 * surface[0]) ** 3
    for point, y in zip(points, surface):
        kept, corner = (old.B - 2 * y) ** 3 - crest, 9 * old.mean_flow_squared * point / 4
        mixed = kept + (corner - kept) * share / (1 + point / reach**2)
        values.append(gmpy2.cbrt((q2 * old.B) ** 3 + mixed))
    return values


def predict(flat: State, old: State | None, q2: mpfr, depth: mpq) -> State:
    """A guess at the wave at q2, with the water, map and bits of the state `flat`.

    The shape of B − 2y is guessed. Its size then makes the residual orthogonal to y − ⟨y⟩, and B
    puts the mean level at 0.
    """
    bits, modes = flat.y.bits, len(flat.y)
    if smallness(1 - q2) > ROUGH:  # the guess from the flat surface is then as good as a wave
        old = None
    with flat.working():
        points, u_q = _on_grid(flat.map, power_of_two(max(modes, 8)), bits), flat.map.u_q(bits)
        w = (
            _from_flat(q2, depth, points, bits)
            if old is None
            else _from_wave(old, q2, points, bits)
        )
        shape = cosine_series(w, bits).resized(modes)
        mean = shape.mean_with(u_q)
        e = (Series.of([mean], bits) - shape).scaled(mpq(1, 2))
        kappa_e, square = flat.map.kappa(e), e * e
        energy = e.mean_with(kappa_e)
        size = square.mean_with(u_q) / (mean * energy - 3 * square.mean_with(kappa_e) / 2)
        level = -size * size * energy
        y, tangents = e.scaled(size) + Series.of([level], bits), old.tangents if old else ()
        return replace(flat, y=y, B=size * mean + 2 * level, tangents=tangents)


def carried(old: State, new_map: StripMap, accuracy: int) -> State:
    """The same surface on another map, to about `accuracy` bits.

    If the new strip is shallower, u/D is kept, and the trough is drawn out level.
    """
    resolved = accuracy + old.lost_bits
    bits, modes = resolved + SLACK, new_map.modes(resolved)
    state = replace(old.rounded(bits), map=new_map.resolved_to(bits))
    stretch = cast(StripMap, old.map).D / new_map.D
    if new_map.h == old.map.h and stretch == 1:
        return replace(state, y=state.y.resized(modes))
    with state.working():
        points = _on_grid(state.map, power_of_two(max(modes, 8)), bits, stretch)
        values = _carried(state.y, old.map, points, accuracy + _sharpness(old.q2), bits)
        return replace(state, y=cosine_series(values, bits).resized(modes))
