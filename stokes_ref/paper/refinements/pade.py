"""Pole tables from samples on the slit map, and how true poles are told from those of a cut."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..agh import Poles, agh
from ..fft import power_of_two
from ..pade import Table
from ..samples import Samples
from ..tools import LN_10, Context, Number
from .slit_map import MappedWave, Source

STILL = 10**5  # a true pole moves so many times less than its distance from the next


def poles_for(wave: MappedWave, digits: float) -> int:
    """The N at which (4.3) gives `digits`. We take p = 2h, which fits better than (4.4)."""
    return math.ceil(digits * LN_10 / (2 * wave.h))


def digits_for(wave: MappedWave, count: int) -> int:
    """The inverse of `poles_for`."""
    return math.ceil(2 * wave.h * count / LN_10)


def node_count(count: int) -> int:
    """The nodes on each side of the crest that determine so many poles, with some to spare."""
    return power_of_two(9 * count / 8 + 8)


def nodes_and_checks(samples: Samples, count: int, symmetric: bool = True) -> tuple[Samples, ...]:
    """The samples to fit with so many poles, and others between them to measure the error."""
    half = len(samples.zeta) // 2
    step = half // node_count(count)
    both = range(step // 2, half, step), range(0, half, step)
    return tuple(samples.rows(r if symmetric else [*r, *(-j for j in r)]) for r in both)


def pade(mp: Context, source: Source, count: int, passes: int = 1) -> Table:
    """The table with so many poles. One pass is within a digit or two of the best."""
    digits = digits_for(source(1), count) + source(1).guard_digits
    wave = source(digits)
    with mp.workdps(digits + wave.guard_digits):
        nodes, checks = nodes_and_checks(wave.samples(mp, 4 * node_count(count)), count)
        poles = agh(mp, nodes, wave.first_poles(mp, count), passes)
        errors = [abs(poles.at(mp, zeta) - f) for zeta, f in zip(checks.zeta, checks.f)]
        mean_square = mp.fdot(checks.u_q, [e * e for e in errors]) / mp.fsum(checks.u_q)
        return Table(wave.trough(mp), poles, mp.sqrt(mean_square), max(errors))


class TruePole(NamedTuple):
    """A pole of f at ζ = iχ, with its residue, and how far it moved between two fits."""

    chi: Number
    gamma: Number
    drift: Number


def true_poles(
    mp: Context, wave: MappedWave, samples: Samples, chi_c: Number, digits: int
) -> list[TruePole]:
    """The poles off the cut that stand still as N grows, for samples that are good to `digits`."""
    noise, count = max(map(abs, samples.f)) / 10**digits, poles_for(wave, digits)
    symmetric = all(abs(f - part) < noise for f, part in zip(samples.f, samples.symmetric_part()))

    def fit(poles: int) -> Poles:
        nodes = nodes_and_checks(samples, poles, symmetric)[0]
        return agh(mp, nodes, wave.first_poles(mp, poles), passes=1)

    more, found = fit(count), []
    off_the_cut = [n for n, chi in enumerate(more.chi) if chi.imag or not chi_c < chi < 1]
    fewer = fit(count * 7 // 8).chi if off_the_cut else []
    for n in off_the_cut:
        chi = more.chi[n]
        room = min(abs(chi - other) for other in more.chi[:n] + more.chi[n + 1 :])
        if (drift := min(abs(chi - other) for other in fewer)) * STILL < room:
            found.append(TruePole(chi, more.gamma[n], drift))
    return found
