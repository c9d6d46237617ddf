"""Rational approximation of any sampled function by the AGH algorithm: poles and residues.

The algorithm is that of Alpert, Greengard and Hagstrom (2000), as in the paper's appendix B. It
seeks f ≈ P/Q. Each pass makes the weighted norm of (Qf − P)/Q_before least (`recurrence.py`).
`reweighted` repeats the passes, and `poles_and_residues` finds the zeros of the last Q.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import AccuracyError, ConvergenceError, InputError
from ..numerics.aberth import aberth, rough_zeros
from ..numerics.isolation import isolated
from ..numerics.krylov import dot
from ..numerics.mpnumbers import Mpf, from_mp, to_mp
from ..numerics.precision import (
    AMPLE_BITS,
    PLANNING_BITS,
    SUM_BITS,
    Number,
    bits_for,
    ceiling,
    log10,
    precision,
)
from ..numerics.text import check_digits, exact, exact_complex, scientific, whole_number
from ..pickling import pickled_by_name
from .recurrence import FastRecurrence, WeightedSamples, gram_schmidt

MAX_POLES = 4000
LEAST_BITS = (
    160  # what must be left after the recurrence's loss, for the zeros of Q to be told apart
)
I = mpc(0, 1)  # noqa: E741


@dataclass(frozen=True)
class Fit:
    """f ≈ constant + Σ γ/(ζ − iχ) in gmpy2's numbers, with its error at the check points."""

    chi: list[Number]
    gamma: list[Number]
    constant: Number
    rms: mpfr
    largest: mpfr


def _value(chi: list[Number], gamma: list[Number], zeta: Number) -> mpc:
    t = -I * zeta
    return -I * sum(g / (t - c) for c, g in zip(chi, gamma))


def precision_for_poles(count: int) -> Any:
    """The working precision, raised if need be: the recurrence can lose two bits a pole."""
    return precision(max(gmpy2.get_context().precision, 5 * count // 2 + LEAST_BITS))


def size_from_poles(chi: Sequence[Number], samples: WeightedSamples) -> list[mpfr]:
    """|Q| at the nodes, for Q with these zeros. Weights need few digits."""
    with precision(PLANNING_BITS):
        return [
            gmpy2.sqrt(math.prod((gmpy2.norm(z - I * c) for c in chi), start=mpfr(1)))
            for z in samples.zeta
        ]


def reweighted(
    samples: WeightedSamples, count: int, size: list[mpfr], constant: bool, passes: int
) -> tuple[FastRecurrence, list[mpfr]]:
    """Repeat until the weighted residual stops falling. Returns the last pass, and its |Q|."""
    before = math.inf
    for _ in range(passes):
        recurrence = gram_schmidt(samples, count, size, constant)
        size = [abs(recurrence.denominator(-I * z)) for z in samples.zeta]
        residual = log10(
            dot(samples.weights, [(m / q) ** 2 for m, q in zip(recurrence.misfit, size)])
        )
        if abs(before - residual) < 0.05:
            break
        before = residual
    return recurrence, size


def poles_and_residues(
    recurrence: FastRecurrence,
    guesses: list[Number],
    samples: WeightedSamples,
    checks: WeightedSamples,
) -> Fit:
    """Poles and residues of a pass, and the error of their sum at the check points."""
    accuracy = gmpy2.get_context().precision - SUM_BITS
    chi, settled = aberth(
        recurrence.with_slope,
        guesses,
        min(accuracy * 3 // 4, 2 * (accuracy - 2 * len(guesses))),
        60,
    )
    if not settled:
        raise ConvergenceError("the zeros of Q were not found; ask for fewer poles or more digits")
    if samples.symmetric:  # complex poles come in pairs; any other is on the axis
        chi = [c.real if log10(c.imag) < log10(c) - accuracy / 8 else c for c in chi]
    gamma = [recurrence.residue(c) for c in chi]
    level = samples.values[-1] - _value(chi, gamma, samples.zeta[-1]) if recurrence.constant else 0
    errors = [
        gmpy2.norm(level + _value(chi, gamma, z) - f) for z, f in zip(checks.zeta, checks.values)
    ]
    rms = gmpy2.sqrt(dot(errors, checks.weights) / sum(checks.weights))
    return Fit(chi, gamma, mpc(level), rms, gmpy2.sqrt(max(errors)))


def _with_more_zeros(samples: WeightedSamples, size: list[mpfr], more: int) -> list[mpfr]:
    """|Q| with more zeros, as far from the axis as the nodes are from 0."""
    reach = sorted(abs(z) for z in samples.zeta if z)
    zeros = [reach[(2 * j + 1) * len(reach) // (2 * more)] for j in range(more)]
    return [a * b for a, b in zip(size, size_from_poles(zeros, samples))]


def fit_count(
    samples: WeightedSamples,
    checks: WeightedSamples,
    count: int,
    constant: bool = False,
    size: list[mpfr] | None = None,
) -> Fit:
    """The fit with a given number of poles. `size` is a guess at |Q|."""
    size = size or _with_more_zeros(samples, [mpfr(1)] * len(samples.zeta), count)
    with precision_for_poles(count):
        recurrence, _ = reweighted(samples, count, size, constant, 12)
        return poles_and_residues(recurrence, rough_zeros(recurrence.monomials()), samples, checks)


def most_poles(samples: WeightedSamples) -> int:
    """The poles that the nodes can determine with some to spare."""
    return min(MAX_POLES, (len(samples.zeta) * (2 if samples.symmetric else 1) - 2) * 3 // 8)


def count_for(samples: WeightedSamples, tolerance: mpfr, constant: bool = False) -> int:
    """The poles that bring the error at the nodes under the tolerance, or the most allowed.

    N grows by what the error's fall so far predicts, and by at most a half each time.
    """
    count, size, most = 0, [mpfr(1)] * len(samples.zeta), most_poles(samples)
    more, before = 1, log10(max(map(abs, samples.values)))
    for _ in range(200):
        more = min(more, most - count)
        if more <= 0:
            break
        count, size = count + more, _with_more_zeros(samples, size, more)
        with precision_for_poles(count):
            recurrence, size = reweighted(samples, count, size, constant, 3)
        error = log10(max(m / q for m, q in zip(recurrence.misfit, size)))
        if error < log10(tolerance):
            break
        rate = max(before - error, 1e-3) / more
        more, before = max(1, min(count // 2, ceiling((error - log10(tolerance)) / rate))), error
    return count


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Rational:
    """constant + Σ residues[n]/(ζ − poles[n]), in mpmath numbers. Call it at any ζ.

    `error` (rms) and `max_error` are measured at samples that the fit did not use. `spurious`
    lists the poles that a zero cancels to within the noise of the data. Its numbers print and
    compute at `digits`.
    """

    poles: tuple[Mpf, ...]
    residues: tuple[Mpf, ...]
    constant: Mpf
    error: Mpf
    max_error: Mpf
    spurious: tuple[int, ...]
    digits: int

    def __call__(self, zeta: Any) -> Mpf:
        with precision(bits_for(self.digits) + AMPLE_BITS):
            at = mpc(*exact_complex(zeta, "ζ"))
            total = sum(from_mp(r) / (at - from_mp(p)) for p, r in zip(self.poles, self.residues))
            if not gmpy2.is_finite(total):
                raise InputError("ζ is a pole; choose another point")
            return to_mp(total + from_mp(self.constant), self.digits)


def spurious_poles(fit: Fit, samples: WeightedSamples, noise: mpfr) -> list[int]:
    """The poles whose whole effect at the nodes is within the noise."""
    with precision(PLANNING_BITS):
        return [
            n
            for n, (chi, gamma) in enumerate(zip(fit.chi, fit.gamma))
            if abs(gamma) < noise * min(abs(z - I * chi) for z in samples.zeta)
        ]


def _ascending(samples: WeightedSamples) -> list[int]:
    return sorted(range(len(samples.zeta)), key=samples.zeta.__getitem__)


def hold_out_checks(samples: WeightedSamples) -> tuple[WeightedSamples, WeightedSamples]:
    """Samples to fit, and every third one held out to check."""
    order = _ascending(samples)
    return samples.rows([j for n, j in enumerate(order) if n % 3 != 1]), samples.rows(order[1::3])


def fold_symmetric(samples: WeightedSamples, noise: mpfr) -> WeightedSamples:
    """The half with ζ > 0, if f(−ζ) = −conj f(ζ) to within the noise; else the samples as given."""
    order, zeta, f = _ascending(samples), samples.zeta, samples.values
    for j, k in zip(order, order[::-1]):
        if zeta[j] + zeta[k] or abs(f[j] + f[k].conjugate()) > noise:
            return samples
    return replace(samples.rows(order[(len(order) + 1) // 2 :]), symmetric=True)


@isolated
def agh(
    zeta: Sequence[Any],
    values: Sequence[Any],
    *,
    digits: int,
    poles: int | None = None,
    weights: Sequence[Any] | None = None,
    constant: bool = False,
) -> Rational:
    """Fit a sum of poles, which may lie anywhere, to complex values at real points ζ.

    The values are taken to be good to `digits`. Without `poles`, N grows until the error is
    10^(2−digits) of the largest value. The function must vanish at infinity, unless `constant`.
    A third of the samples is held out to measure the error; give at least 4N + 4.

    Raises AccuracyError if the samples can't support the accuracy.
    """
    with precision(bits_for(check_digits(digits)) * 5 // 4 + AMPLE_BITS):
        given = WeightedSamples(
            [mpfr(exact(z, "ζ")) for z in zeta],
            [mpc(*exact_complex(f, "a value")) for f in values],
            [mpfr(exact(w, "a weight")) for w in ([1] * len(zeta) if weights is None else weights)],
        )
        if (
            not len(given.zeta) == len(given.values) == len(given.weights) >= 12
            or min(given.weights) <= 0
        ):
            raise InputError("give at least 12 points, each with a value and a positive weight")
        noise = max(map(abs, given.values)) / mpfr(10) ** digits
        if not noise or len(set(given.zeta)) < len(given.zeta):
            raise InputError("the values are all zero, or a point is repeated; check the samples")
        samples, checks = hold_out_checks(fold_symmetric(given, noise))
        if poles is None:
            fit = _fewest_poles(samples, checks, 100 * noise, constant)
        else:
            fit = fit_count(
                samples, checks, whole_number(poles, "poles", 1, most_poles(samples)), constant
            )
        order = sorted(range(len(fit.chi)), key=lambda n: (fit.chi[n].real, fit.chi[n].imag))
        doubtful = spurious_poles(fit, samples, 1000 * noise)
        return Rational(
            tuple(to_mp(I * fit.chi[n], digits) for n in order),
            tuple(to_mp(mpc(fit.gamma[n]), digits) for n in order),
            to_mp(fit.constant, digits),
            to_mp(fit.rms, 3),
            to_mp(fit.largest, 3),
            tuple(j for j, n in enumerate(order) if n in doubtful),
            digits,
        )


def _fewest_poles(
    samples: WeightedSamples, checks: WeightedSamples, tolerance: mpfr, constant: bool
) -> Fit:
    count = count_for(samples, tolerance / 10, constant)
    for _ in range(8):
        fit = fit_count(samples, checks, count, constant)
        extra = len(spurious_poles(fit, samples, tolerance / 10))
        if fit.largest <= tolerance and 0 < extra < count:
            smaller = fit_count(samples, checks, count - extra, constant)
            return smaller if smaller.largest <= tolerance else fit
        if fit.largest <= tolerance:
            return fit
        if count == most_poles(samples):
            break
        count += 1
    raise AccuracyError(
        f"with {count} poles the error stays at {scientific(fit.largest, 2)}; "
        "give more samples, or ask for fewer digits"
    )


def standing_still(poles: Sequence[Number], others: Sequence[Number]) -> list[bool]:
    """For each pole, whether another fit has one within 10⁻⁵ of the distance to its neighbours."""
    still = []
    for n, pole in enumerate(poles):
        room = min((abs(pole - p) for j, p in enumerate(poles) if j != n), default=abs(pole))
        still.append(min(abs(pole - other) for other in others) * 10**5 < room)
    return still


@isolated
def follow_poles(fewer: Rational, more: Rational) -> tuple[list[Mpf], list[Mpf]]:
    """Sort the poles of the larger fit into true poles and those that stand for a cut.

    As N grows, a true pole stays where it is, and the poles along a cut move (section 4.1).

    Raises InputError unless the second fit has more poles.
    """
    if len(fewer.poles) >= len(more.poles):
        raise InputError("the second fit must have more poles than the first; swap them")
    kept = [p for n, p in enumerate(more.poles) if n not in more.spurious]
    still = standing_still(kept, fewer.poles)
    return [p for p, s in zip(kept, still) if s], [p for p, s in zip(kept, still) if not s]
