"""Part of the checker: the scalars, the surface and the flow of a wave on the uniform grid.

These are steps 5 to 7 of docs/proof-depth.md. Arguments and results are in the user's units.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from math import floor
from operator import add, mul, sub

from .checker import ExactSeries, number, require
from .checker_grid import OMEGA, Ball, GridCertificate, check_shape, check_zero, scaled, term
from .checker_intervals import (
    Complex,
    Real,
    around,
    decay,
    ends,
    largest,
    middle,
    pi,
    root,
    rotation,
)

SEARCH_BITS, SEARCH_STEPS = 64, 200  # of the search for a point, which needs no trust
ZERO, HALF, REACH = Fraction(0), Fraction(1, 2), Fraction(4)  # the search keeps |Re w| ≤ REACH


def exact_scalars(given: dict[str, Fraction]) -> dict[str, Fraction]:
    """The scalars that the selector fixes."""
    return {
        **given,
        **({"steepness": given["height"] / given["length"]} if "length" in given else {}),
    }


def bed_velocity_squared(ball: Ball) -> Real:
    """Step 5. B - Ū² = ½ Σ y_k (By - y²)_k k²/sinh² kD, in which nothing large cancels."""
    centre, s, bits = ball.centre, ball.s, ball.bits
    if not centre.table:
        return ZERO
    shift = 2 * ball.kappa * (1 + len(centre.table)) * ball.r  # of the logarithm of each factor
    require(shift < 1, "step 5: the radius is too wide")
    total: Real = around(0, 3 * largest(centre.table[-1][1]) * s**3, bits)
    series = centre.y, scaled(centre.y, centre.B) - centre.square
    for k, (_, rate) in enumerate(centre.table, 1):
        y_k, p_k = (term(f, k) for f in series)
        factor = rate * around(1, 2 * shift, bits)
        total += factor * around(y_k, ball.r, bits) * around(p_k, 2 * s * ball.r, bits)
    return total / 2


def units(ball: Ball) -> tuple[Real, Fraction]:
    """Step 5. The unit of length 1/k, and gravity."""
    given, (_, _, top, low, _, _) = ball.cert.given, ball.box
    if "length" in given:
        return given["length"] / (2 * pi(ball.bits)), given["gravity"]
    if "period" in given:
        return given["height"] / (top - low), given["gravity"]
    return Fraction(1), Fraction(1)


def scalars(ball: Ball) -> dict[str, Real]:
    """Step 5."""
    given, bits, (unit, g) = ball.cert.given, ball.bits, units(ball)
    (B, D, top, low, mean, _), centre = ball.box, ball.centre
    error = 3 * ball.kappa**2 * ball.s**3 * (ball.r + centre.epsilon)
    potential = around(centre.square.mean_with(centre.x_u), error, bits) / 2 * g * unit * unit
    bed = bed_velocity_squared(ball) * g * unit
    U, depth = root(B * g * unit - bed, bits), given.get("depth", ZERO)
    momentum = -mean * unit * U
    kinetic, drift = momentum * U / 2, momentum / depth if depth else ZERO
    current = given["mass_current"] - drift if "mass_current" in given else ZERO
    current = given.get("current", current)
    length, speed = 2 * pi(bits) * unit, U + current
    return {
        "steepness": (top - low) / (2 * pi(bits)),
        "ka": (top - low) / 2,
        "speed": speed,
        "crest": top * unit,
        "trough": low * unit,
        "crest_speed": root((B - 2 * top) * g * unit, bits),
        "kinetic_energy": kinetic,
        "potential_energy": potential,
        "momentum": momentum,
        "length": length,
        "period": length / (speed if speed.low > 0 else -speed),
        "mean_flow_speed": U,
        "current": current,
        "mass_current": current + drift,
        **({"volume_flux": U * D * unit} if depth else {}),
        "bernoulli_constant": B * g * unit / 2,
        "bed_velocity_squared": bed,
        "radiation_stress": 4 * kinetic - 3 * potential + bed * depth,
        "energy_flux": (3 * kinetic - 2 * potential) * U + bed * (momentum + U * depth) / 2,
    } | exact_scalars(given)


class CentreMap:
    """Step 6. z̃ = z - w of the centre, and its first two derivatives, summed in `bits`."""

    def __init__(self, ball: Ball, bits: int) -> None:
        y, Ky, count = ball.cert.y, ball.centre.K(ball.cert.y), len(ball.cert.y.terms)
        self.D, self.bits, self.mean = ball.cert.D, bits, term(y, 0)
        pairs = enumerate(zip(y.terms, Ky.terms))
        exact = [((k * a << Ky.bits - y.bits) + b) // (2 * k) if k else 0 for k, (a, b) in pairs]
        c = ExactSeries(exact, Ky.bits).rounded(bits)
        self.terms = [[k**j * t for k, t in enumerate(c.terms)] for j in range(3)]
        self.sizes = [c.norm(j) for j in range(3)]
        self.cut = [
            ball.centre.epsilon * y.norm(j) + Fraction(count ** (j + 1), 2**bits) for j in range(3)
        ]

    def _powers(self, alpha: Complex) -> tuple[list[int], list[int], Fraction]:
        """The parts of α^k in fixed point, for |α| ≤ 1, and a bound on the error of each."""
        bits, count = self.bits, len(self.terms[0])
        a, b = (floor(middle(part) * 2**bits) for part in alpha)
        eta = largest(alpha.real - Fraction(a, 2**bits)) + largest(
            alpha.imag - Fraction(b, 2**bits)
        )
        error = count * (2 * eta + Fraction(3, 2**bits))
        require(error < 1, "step 6: the centre has too few bits")
        real, imag, p, q = [0] * count, [0] * count, 1 << bits, 0
        for k in range(1, count):
            p, q = (p * a - q * b) >> bits, (p * b + q * a) >> bits
            real[k], imag[k] = p, q
            if abs(p) + abs(q) < count:
                break
        return real, imag, error

    def __call__(self, w: Complex) -> list[Complex]:
        """z̃, z̃′ and z̃″ at an exact w, with -2D ≤ Im w ≤ 0."""
        is_inside = w.imag <= 0 and (self.D is None or w.imag >= -2 * self.D)
        require(is_inside, "step 6: a guess is outside the strip")
        bits, turned = self.bits, rotation(w.real, self.bits)
        image = ZERO if self.D is None else decay(2 * self.D + w.imag, bits)
        *direct, first = self._powers(turned.conjugate().scaled(decay(-w.imag, bits)))
        *mirror, second = self._powers(turned.scaled(image))
        minus, plus = ([list(map(op, a, b)) for a, b in zip(direct, mirror)] for op in (sub, add))
        sums = []
        for terms, parts, size, cut in zip(self.terms, (minus, plus, minus), self.sizes, self.cut):
            error = (first + second) * size + 2 * cut
            exact = (Fraction(sum(map(mul, terms, part)), 4**bits) for part in parts)
            sums.append(Complex(*(around(x, error, bits) for x in exact)))
        (a, b), slope, (c, d) = sums
        return [Complex(-b, a + self.mean), slope, Complex(d, -c)]


def preimage(maps: list[CentreMap], x: Fraction, y: Fraction | None) -> Complex:
    """A guess at the w of the point (x, y), or of the surface at x, by Newton's method.

    Nothing rests on it but the width of the enclosures. Each map has twice the bits of the last.
    """

    def in_water(u: Fraction, v: Fraction) -> Complex:
        return Complex(
            max(-REACH, min(u, REACH)), min(ZERO, v if maps[0].D is None else max(v, -maps[0].D))
        )

    def newton(z: CentreMap, w: Complex) -> tuple[Fraction, Complex]:
        """The square of the miss, and the step."""
        (a, b), (c, d), _ = z(w)
        miss = Complex(a + w.real - x, ZERO if y is None else b + w.imag - y)
        step = miss.times(Complex(1 + c, ZERO if y is None else d).reciprocal())
        return middle(miss.times(miss.conjugate()).real), Complex(*map(middle, step))

    w = in_water(x, y or ZERO)
    least, step = newton(maps[0], w)
    for _ in range(SEARCH_STEPS):
        if abs(step.real) + abs(step.imag) < Fraction(1, 2 ** (SEARCH_BITS // 2)):
            break
        trial = in_water(w.real - step.real, w.imag - step.imag)
        miss, onward = newton(maps[0], trial)
        w, least, step = (trial, miss, onward) if miss < least else (w, least, step.scaled(HALF))
    for z in maps[1:]:
        w = in_water(w.real - step.real, w.imag - step.imag)
        step = newton(z, w)[1]
    return in_water(w.real - step.real, w.imag - step.imag)


class EnclosedWave:
    """The zero in the ball, if there is one. Only `established` shows that there is."""

    def __init__(self, cert: GridCertificate) -> None:
        self.cert, self.given, self.ball = cert, cert.given, Ball(cert)
        self.m, self.bits = check_shape(self.ball), self.ball.bits
        (self.unit, self.g), self.scalars = units(self.ball), scalars(self.ball)

    @cached_property
    def _maps(self) -> list[CentreMap]:
        doubled = [SEARCH_BITS << j for j in range(self.bits.bit_length())]
        return [
            CentreMap(self.ball, b) for b in [*(b for b in doubled if b < self.bits), self.bits]
        ]

    @cached_property
    def _bounds(self) -> list[tuple[Fraction, Fraction]]:
        """Step 6. E_j and M_j, for z̃ and its first two derivatives."""
        r, kappa, norms = self.ball.r, self.ball.kappa, map(self.cert.y.norm, (1, 2, 3))
        pairs = zip((1, 1, OMEGA), norms)
        return [(r * (2 * kappa * j + 3 * kappa**2 * y), 2 * kappa * y) for j, y in pairs]

    def _near(
        self, values: list[Complex], delta: Fraction, on_axis: bool, on_bed: bool = False
    ) -> list[Complex]:
        """Step 6. z̃, z′ and z″ of the wave at a w within delta of that of the centre's values."""
        (x, y), (run, rise), (bend, curve) = (
            [part + around(0, E + M * delta, self.bits) for part in value]
            for value, (E, M) in zip(values, self._bounds)
        )
        if on_axis:
            x = rise = bend = ZERO
        if on_bed:
            rise = curve = ZERO
        return [Complex(x, y), Complex(1 + run, rise), Complex(bend, curve)]

    def _phase(self, turns: Real) -> tuple[Real, bool]:
        """2π times the turns, less whole ones; and whether that is under a crest or a trough."""
        on_axis = isinstance(turns, Fraction) and turns.denominator <= 2
        return 2 * pi(self.bits) * (turns - round(middle(turns))), on_axis

    def _located(self, turns: Real, t: Fraction, y: Fraction | None) -> list[Complex]:
        """Step 6. z̃, z′ and z″ at x = turns·λ, and at the height y or else on the surface."""
        given, speed, length = self.given, self.scalars["speed"], self.scalars["length"]
        frequency = 1 / given["period"] if "period" in given else speed / length
        x, on_axis = self._phase(turns - t * frequency)
        level = None if y is None else y / self.unit
        guess = preimage(self._maps, middle(x), None if level is None else middle(level))
        w = Complex(guess.real, ZERO) if y is None else guess
        values = self._maps[-1](w)
        miss = largest(values[0].real + w.real - x) + self._bounds[0][0]
        if y is None:
            return self._near(values, miss / self.m, on_axis)
        delta = (miss + largest(values[0].imag + w.imag - level)) / self.m
        in_water = w.imag + delta < 0
        if self.cert.D is not None:
            in_water &= y >= -given["depth"] and w.imag - delta > 2 * (self.ball.r - self.cert.D)
        require(in_water, "step 6: a point is not shown to be in the water")
        return self._near(values, delta, on_axis, -y == given.get("depth"))

    def _motion(self, x: Real, t: Fraction, z_tilde: Complex, z_w: Complex) -> dict[str, Real]:
        """Step 7. The velocity and the potential."""
        c, U, current, bed = map(
            self.scalars.__getitem__,
            ("speed", "mean_flow_speed", "current", "bed_velocity_squared"),
        )
        relative = z_w.reciprocal().scaled(U)
        own, later = U * z_tilde.real * self.unit, (current * current + bed) * t / 2
        return {"u": c - relative.real, "v": relative.imag, "potential": own + current * x - later}

    def surface(self, turns: Real, t: Fraction) -> dict[str, Real]:
        """Step 7. The surface at x = turns·λ."""
        z_tilde, z_w, _ = self._located(turns, t, None)
        x, slope = turns * self.scalars["length"], z_w.imag / z_w.real
        motion = self._motion(x, t, z_tilde, z_w)
        return {
            "x": x,
            "eta": z_tilde.imag * self.unit,
            "slope": slope,
            "surface_potential": motion.pop("potential"),
            **motion,
            "normal_flux": -self.scalars["speed"] * slope,
        }

    def flow(self, x: Fraction, y: Fraction, t: Fraction) -> dict[str, Real]:
        """Step 7. The flow at a point of the water."""
        z_tilde, z_w, z_ww = self._located(x / self.scalars["length"], t, y)
        c, U, w_z = self.scalars["speed"], self.scalars["mean_flow_speed"], z_w.reciprocal()
        gradient = z_ww.times(w_z).times(w_z).times(w_z).scaled(U / self.unit)  # of u - iv, by z
        particle, local = gradient.times(w_z.conjugate()).scaled(-U), gradient.scaled(-c)
        squared_speed = w_z.times(w_z.conjugate()).real * U * U
        return {
            **self._motion(x, t, z_tilde, z_w),
            "pressure": self.scalars["bernoulli_constant"] - self.g * y - squared_speed / 2,
            "ax": particle.real,
            "ay": -particle.imag,
            "du/dt": local.real,
            "dv/dt": -local.imag,
        }

    def conformal(self, u: Fraction) -> dict[str, Real]:
        """Step 7. The surface at the conformal coordinate u."""
        angle, on_axis = self._phase(u / self.scalars["length"])
        values = self._maps[-1](Complex(middle(angle), ZERO))
        z_tilde = self._near(values, largest(angle - middle(angle)), on_axis)[0].scaled(self.unit)
        return {"x_tilde": z_tilde.real, "y": z_tilde.imag}

    def mode(self, k: int) -> dict[str, Real]:
        """Step 7. The coefficient of cos ku in y."""
        return {"y_k": around(term(self.cert.y, k), self.ball.r, self.bits) * self.unit}


def established(data: bytes) -> EnclosedWave:
    """The wave of a certificate, once it and the claims are proven. Raises Rejected."""
    wave = EnclosedWave(GridCertificate(data))
    for name, claim in wave.cert.claims.items():
        (least, most), (low, high) = ends(wave.scalars[name]), map(number, claim)
        require(low <= least and most <= high, f"step 5: the claim on {name} is not established")
    check_zero(wave.ball)
    return wave
