"""Part of the checker: a wave exists, over a bed or in deep water, by a proof on the uniform grid.

docs/proof-depth.md derives each numbered step, with these names. The wave is a zero (B, D, y) of
the conditions and of F = K(By - y²/2) - y(1 + Ky), where y is a cosine series in u.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from fractions import Fraction
from math import ceil, floor

from .checker import (
    COUNT,
    MAX_SIZE,
    NUMBER,
    SCALARS,
    TERM,
    UNREADABLE,
    ExactSeries,
    convolve,
    fall,
    number,
    require,
)
from .checker_intervals import Dual, Interval, Real, around, decay, ends, largest, pi

OMEGA = 2**14  # ω, in the weights 1 + k/ω
NEAR, LEAST_D = Fraction(1, 64), Fraction(1, 16)  # every point that is used is NEAR the centre
MAX_HINT, MAX_COLUMNS, MAX_WORK = 2**20, 600, 2**29  # limits that bound the time
LEAST_BITS = 32
SIZES = "height length period gravity"
WATER = (
    "depth mean_flow_speed current mass_current volume_flux bernoulli_constant "
    "bed_velocity_squared radiation_stress energy_flux"
)
SELECTOR = (
    "speed|(steepness|ka|crest_speed|height (length|period) gravity)( depth)?( (mass_)?current)?"
)


def scalar_names(given: Collection[str]) -> list[str]:
    """The scalars that a certificate encloses."""
    water = WATER.split() if {"depth", "current", "mass_current"} & set(given) else []
    water = [name for name in water if "depth" in given or name not in ("depth", "volume_flux")]
    return [*SCALARS.split(), *SIZES.split() * ("height" in given), *water]


class GridCertificate:
    """What a file of version 2 says. Every line must be there, in its place and in its form."""

    def __init__(self, data: bytes) -> None:
        require(
            len(data) <= MAX_SIZE and data.isascii(), "it is too large or not ASCII", UNREADABLE
        )
        text = data.decode().strip()
        lines = [line.split() for line in re.split(r"\n\s*", text, maxsplit=MAX_COLUMNS + 40)]
        self._lines = iter(lines)
        self._take("stokes_ref", "certificate 2")
        self.wave = self._take("wave", f"[a-z_]+ {NUMBER}( [a-z_]+ {NUMBER}){{0,4}}")
        require(re.fullmatch(SELECTOR, " ".join(self.wave[::2])), "no such selector", UNREADABLE)
        self.given = dict(zip(self.wave[::2], map(number, self.wave[1::2])))
        (self.radius_text,) = self._take("radius", NUMBER)
        self.radius = number(self.radius_text)
        positive = [value for name, value in self.given.items() if "current" not in name]
        require(min(*positive, self.radius) > 0, "a value is not positive", UNREADABLE)
        self.claims = {n: self._take(n, f"{NUMBER} {NUMBER}") for n in scalar_names(self.given)}
        self.count = 1 + ("depth" in self.given)  # of the conditions, and of the scalar unknowns
        self.B = self._series("B", "")
        self.D = self._series("D", "").ends()[0] if self.count == 2 else None
        self.y = self._series("y", "+", MAX_SIZE)
        self.S, self.g_run, self.g_fall = (self._series(n, "+") for n in ("S", "g_run", "g_fall"))
        self.n = int(self._take("columns", COUNT)[0])
        require(self.n <= MAX_COLUMNS, "its columns are too many", UNREADABLE)
        self.columns = [
            self._series("column", f"{{{self.count + 1},}}") for _ in range(self.count + self.n)
        ]
        require(next(self._lines, None) is None, "it goes on after its last column", UNREADABLE)

    def _take(self, name: str, form: str, limit: int = MAX_HINT) -> list[str]:
        words = next(self._lines, [])
        bits = len(words) * max([32, *(4 * len(word) for word in words)])
        require(bits <= limit, f"its line {name} is too large", UNREADABLE)
        is_sound = words[:1] == [name] and re.fullmatch(form, " ".join(words[1:]))
        require(is_sound, f"its line {name} is missing or malformed", UNREADABLE)
        return words[1:]

    def _series(self, name: str, repeat: str, limit: int = MAX_HINT) -> ExactSeries:
        bits, *terms = self._take(name, f"{COUNT}({TERM}){repeat}", limit)
        require(len(terms) * int(bits) <= limit, f"its line {name} is too large", UNREADABLE)
        return ExactSeries([int(term, 16) for term in terms], int(bits))


def low_norm(f: ExactSeries) -> Fraction:
    """|f|, the norm of F."""
    return Fraction(sum((OMEGA + k) * abs(t) for k, t in enumerate(f.terms)), OMEGA << f.bits)


def high_norm(f: ExactSeries) -> Fraction:
    """‖f‖, the norm of y."""
    return low_norm(ExactSeries([(1 + k) * t for k, t in enumerate(f.terms)], f.bits))


def term(f: ExactSeries, k: int) -> Fraction:
    return Fraction(f.terms[k] if k < len(f.terms) else 0, 2**f.bits)


def scaled(f: ExactSeries, factor: ExactSeries) -> ExactSeries:
    """f times a series of one term."""
    return ExactSeries([t * factor.terms[0] for t in f.terms], f.bits + factor.bits)


def bed_table(D: Fraction | None, bits: int) -> list[tuple[Real, Real]]:
    """Step 1. k coth kD - k and k²/sinh² kD for k = 1, 2, ..., until both are negligible."""
    if D is None:
        return []
    require(bits * bits <= 2 * D * MAX_SIZE, "the tables are too large", UNREADABLE)
    table: list[tuple[Real, Real]] = []
    power = q = decay(2 * D, bits + 32)
    negligible = min(Fraction(1), largest(q)) / 2**bits
    for k in range(1, ceil(bits / D) + 3):
        ratio = power / (1 - power)
        table.append((2 * k * ratio, 4 * k * k * ratio / (1 - power)))
        if max(map(largest, table[-1])) < negligible:
            break
        power *= q
    return table


class GridPoint:
    """Step 1. A point (B, D, y), with K, K′ and Ky to `bits`. `epsilon` bounds their errors."""

    def __init__(self, B: ExactSeries, D: Fraction | None, y: ExactSeries, bits: int) -> None:
        self.B, self.y, self.bits, self.table = B, y, bits, bed_table(D, bits)
        self.excess, self.rate = (
            [0, *(floor(ends(row[j])[0] * 2**bits) for row in self.table)] for j in (0, 1)
        )
        widths = [high - low for row in self.table for low, high in map(ends, row)]
        beyond = [largest(entry) for row in self.table[-1:] for entry in row]
        self.epsilon = Fraction(ceil(max([*widths, *beyond], default=0) * 2**bits) + 1, 2**bits)
        self.Ky = self.K(y).rounded(bits)
        self.epsilon += low_norm(self.K(y) - self.Ky)
        self.x_u, self.W, self.square = ExactSeries([1]) + self.Ky, B - y - y, y * y
        self.P = scaled(y, B) - ExactSeries(self.square.terms, self.square.bits + 1)

    def K(self, f: ExactSeries) -> ExactSeries:
        """cos(ku) is multiplied by k coth(kD), and the mean by 0."""
        pairs = enumerate(zip(f.terms, self.excess + [0] * len(f.terms)))
        return ExactSeries(
            [(k * t << self.bits) + e * t for k, (t, e) in pairs], f.bits + self.bits
        )

    def K_prime(self, f: ExactSeries) -> ExactSeries:
        """The derivative of K by D."""
        return ExactSeries([-rate * t for t, rate in zip(f.terms, self.rate)], f.bits + self.bits)


class Ball:
    """The points within the radius of the centre, and bounds that hold at all points NEAR it."""

    def __init__(self, cert: GridCertificate) -> None:
        self.cert, self.r, self.bits = cert, cert.radius, max(cert.y.bits, LEAST_BITS)
        size = len(cert.y.terms) * max(self.bits, cert.B.bits)
        require(size <= MAX_SIZE, "y is too large", UNREADABLE)
        self.s = ceil(1 + cert.B.norm(0) + high_norm(cert.y) + NEAR)
        is_usual = self.s < 64 and self.r < NEAR and (cert.D is None or cert.D >= LEAST_D)
        require(is_usual, "B, y or the radius is too large, or D too small", UNREADABLE)
        self.kappa = 1 if cert.D is None else ceil(1 / (cert.D - NEAR))
        self.Lambda = 3 * self.kappa**3 * self.s**2
        self.centre = GridPoint(cert.B, cert.D, cert.y, self.bits)
        self.box = self.outline(self.r)

    def outline(self, r: Fraction) -> list[Interval]:
        """Step 3. B, D, y(0), y(π), y₀ and x_u(π), at all points within r of the centre."""
        B, y, run = self.cert.B.ends()[0], self.cert.y, self.centre.x_u.ends()[1]
        near = (B, self.cert.D or 0, *y.ends(), term(y, 0))
        run_error = (self.kappa**2 * r + self.centre.epsilon) * self.s
        return [*(around(x, r, self.bits) for x in near), around(run, run_error, self.bits)]

    def conditions(self, box: list[Interval], changes: list[Real]) -> list[Dual]:
        """Step 3. The selector's condition and the depth's, when the outline has these changes."""
        B, D, top, low, mean, run = map(Dual, box, changes)
        given, turn, H = self.cert.given, 2 * pi(self.bits), top - low
        if "period" in given:
            h, T, g = given["height"], given["period"], given["gravity"]
            swum = H * -(given.get("current", given.get("mass_current", 0)) * T / h) + turn
            require(swum.value.low > 0, "step 3: the wave does not travel through the water")
            left, right = (B - low - low) * run * run * H, swum * swum * (h / (g * T * T))
            if "depth" not in given:
                return [left - right]
            d = H * (given["depth"] / h)
            if "mass_current" in given:
                left, right = left * D * D, right * d * d
            return [left - right, D - mean - d]
        (name, value), k = next(iter(given.items())), 1
        if name == "height":
            k = turn / given["length"]
        first = {
            "steepness": H - turn * value,
            "ka": H - 2 * value,
            "speed": B - value * value,
            "crest_speed": B - top - top - value * value,
            "height": H - k * value,
        }[name]
        return [first, D - mean - k * given["depth"]] if "depth" in given else [first]


def least_value(f: ExactSeries, g: ExactSeries, eta: Fraction, name: str) -> Fraction:
    """Step 2. A positive lower bound on every function within eta of f."""
    size = g.norm(0) ** 2
    short = f.rounded(min(f.bits, ceil(64 * size * len(f.terms)).bit_length()))
    defect = (short * (g * g) - ExactSeries([1])).norm(0) + size * (eta + (f - short).norm(0))
    require(defect < 1, f"step 2: {name} does not show that the wave has the right shape")
    return (1 - defect) / size


def check_shape(ball: Ball) -> Fraction:
    """Step 2. W, x_u and the fall are positive in the ball. Returns m, a lower bound on x_u."""
    cert, centre, r = ball.cert, ball.centre, ball.r
    least_value(centre.W, cert.S, 2 * r, "S")
    least_value(fall(centre.y), cert.g_fall, OMEGA * r, "g_fall")
    eta = (ball.kappa**2 * r + centre.epsilon) * ball.s
    return least_value(centre.x_u, cert.g_run, eta, "g_run")


def two_sided(f: ExactSeries, bits: int) -> dict[int, int]:
    """The coefficients of exp(iju), in units of 2^-bits. `bits` must exceed those of f."""
    half = [t << bits - f.bits - 1 for t in f.terms]
    return {j: half[abs(j)] << (j == 0) for j in range(1 - len(half), len(half))}


class RoughCopy:
    """Step 4. A short copy of the centre, for columns of A whose norm is at most `size`.

    In the ball, DF and the derivative of x_u(π) are within `drift` of those that it computes.
    """

    def __init__(self, ball: Ball, size: Fraction) -> None:
        cert = ball.cert
        bits = min(ball.bits, ceil(16 * ball.Lambda * size * len(cert.y.terms) ** 2).bit_length())
        B, y = cert.B.rounded(bits), cert.y.rounded(bits)
        require(len(y.terms) * bits <= 2 * MAX_HINT, "a rough copy is too large", UNREADABLE)
        self.ball, self.at = ball, GridPoint(B, cert.D, y, bits)
        distance = ball.r + (cert.B - B).norm(0) + high_norm(cert.y - y)
        require(distance < NEAR, "step 4: the radius is too wide, or the centre too rough")
        self.drift = ball.Lambda * (distance + self.at.epsilon)
        self.K_prime_y = self.at.K_prime(y)
        self.F_D = self.at.K_prime(self.at.P) - y * self.K_prime_y

    def applied(self, column: ExactSeries) -> tuple[list[Real], ExactSeries]:
        """The changes of the conditions along a column, anywhere in the ball; and DF's, here."""
        ball, at, count, bits = self.ball, self.at, self.ball.cert.count, column.bits
        beta, theta = (ExactSeries([t], bits) for t in [*column.terms[:count], 0][:2])
        delta = ExactSeries(column.terms[count:], bits)
        K_delta = at.K(delta)
        F = at.K((at.B - at.y) * delta) - at.x_u * delta - at.y * K_delta
        F += scaled(at.Ky, beta) + scaled(self.F_D, theta)
        run = (K_delta + scaled(self.K_prime_y, theta)).ends()[1]
        changes: list[Real] = [beta.ends()[0], theta.ends()[0], *delta.ends(), term(delta, 0)]
        changes.append(around(run, self.drift * column_norm(column, count), ball.bits))
        return [C.change for C in ball.conditions(ball.box, changes)], F

    def tail(self, V: ExactSeries, n: int) -> Fraction:
        """A bound on |cos ku - DF(V cos(ku)/k)|/|cos ku| for every k ≥ n, less the drift."""
        at, WV, xV = self.at, self.at.W * V, self.at.x_u * V
        bits = max(WV.bits, xV.bits) + 1  # of WV, x_u V and W·JV, whose two factors share them
        wv, xv = two_sided(WV, bits), two_sided(xV, bits)
        w, v = two_sided(at.W, bits - V.bits - 1), two_sided(V, V.bits + 1)
        product = convolve(list(w.values()), [j * t for j, t in v.items()])
        w_jv = dict(enumerate(product, min(w) + min(v)))
        terms = {j: j * wv.get(j, 0) + w_jv.get(j, 0) - 2 * xv.get(j, 0) for j in {*wv, *xv, *w_jv}}
        M = Fraction(sum((OMEGA + abs(j)) * abs(t) for j, t in terms.items()), OMEGA << bits + 1)
        one, slack = 1 << at.bits, ceil(at.epsilon * 2**at.bits)
        excess = dict(enumerate([self.ball.kappa * one, *at.excess[1:]]))

        def reflected(f: dict[int, int], bits: int) -> Fraction:
            bounds = (excess.get(abs(n + j), 0) + slack + 2 * max(0, -n - j) * one for j in f)
            total = sum((OMEGA + abs(j)) * abs(t) * e for (j, t), e in zip(f.items(), bounds))
            return Fraction(total, OMEGA * one << bits)

        R = reflected(wv, bits) + low_norm(at.W) * reflected(v, V.bits + 1)
        return low_norm(WV - ExactSeries([1])) + (M + R / 2) / n


def column_norm(column: ExactSeries, count: int) -> Fraction:
    """|β| + |θ| + ‖δ‖, where the first `count` terms are the scalars."""
    scalars, delta = column.terms[:count], column.terms[count:]
    return ExactSeries(scalars, column.bits).norm(0) + high_norm(ExactSeries(delta, column.bits))


class RoughInverse:
    """Step 4. A, from the certificate's columns and from V; and the conditions' `weights` μ."""

    def __init__(self, ball: Ball) -> None:
        cert = ball.cert
        self.ball, self.V = ball, cert.S * cert.S
        self.tail_norm = (1 + Fraction(1, cert.n)) * high_norm(self.V)
        self.norms = [column_norm(column, cert.count) for column in cert.columns]
        self.norm = max(self.tail_norm, *self.norms)
        rows = ball.conditions(ball.box, [around(0, 1, ball.bits)] * 6)
        most = 64 * ball.kappa * self.tail_norm
        self.weights = [Fraction(1, 1 + ceil(most * largest(C.change))) for C in rows]

    def residual(self) -> Fraction:
        """Step 3. A bound on the norm of the equations at the centre."""
        ball, centre = self.ball, self.ball.centre
        F = centre.K(centre.P) - centre.x_u * centre.y
        conditions = ball.conditions(ball.outline(Fraction(0)), [0] * 6)
        total = sum(mu * largest(C.value) for mu, C in zip(self.weights, conditions))
        return total + low_norm(F) + ball.Lambda * centre.epsilon

    def defect(self, j: int, rough: RoughCopy) -> Fraction:
        """A bound on column j of I - DG A over its weight, anywhere in the ball."""
        k = j - self.ball.cert.count  # the mode; a condition's is negative
        changes, F = rough.applied(self.ball.cert.columns[j])
        rows = [
            mu * change - int(i == j) for i, (mu, change) in enumerate(zip(self.weights, changes))
        ]
        F = F - ExactSeries([0] * k + [1]) if k >= 0 else F
        total = sum(map(largest, rows)) + low_norm(F) + rough.drift * self.norms[j]
        return total / (1 + Fraction(max(k, 0), OMEGA))

    def tail_defect(self, rough: RoughCopy) -> Fraction:
        """The same for all the later columns. The weights keep the conditions' part under 1/32."""
        return rough.tail(self.V, self.ball.cert.n) + rough.drift * self.tail_norm + Fraction(1, 32)


def check_zero(ball: Ball) -> None:
    """Steps 3 and 4. The equations have a zero in the ball."""
    A, cert = RoughInverse(ball), ball.cert
    room = 1 - A.norm * A.residual() / ball.r
    require(room > 0, "step 3: the residual is too large for the radius")
    rough = RoughCopy(ball, max(A.tail_norm, *A.norms[cert.count :]))
    copies = [RoughCopy(ball, A.norm)] * cert.count + [rough] * cert.n
    work = sum(
        (len(f.terms) + len(copy.at.y.terms))
        * (copy.at.bits + max(f.bits, max(map(abs, f.terms)).bit_length()))
        for f, copy in zip(cert.columns, copies)
    )
    require(work <= MAX_WORK, "its columns are too large", UNREADABLE)
    require(A.tail_defect(rough) < room, "step 4: the last columns of I - DG A are too large")
    for j, copy in enumerate(copies):
        require(A.defect(j, copy) < room, f"step 4: column {j} of I - DG A is too large")
