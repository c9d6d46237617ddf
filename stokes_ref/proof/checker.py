"""Check the proof of a Stokes wave:  python checker.py CERTIFICATE [--gold FILE] [--json]

If the exit status is 0, a Stokes wave with one crest and no overhang meets the certificate's
selector exactly, and each of its scalars lies in the interval printed. Status 1 means that the
certificate does not establish this, and 2 that it can't be read.

This file alone checks version 1 of the certificate, which is for the scalars in deep, still water.
Version 2 and --gold need the files checker_*.py beside it.

docs/proof-deep.md derives each numbered step, with these names. All arithmetic is exact, and
nothing in the certificate is trusted. The wave is a zero (b, y) of the selector's condition C and
of F = K(by - y²/2) - y(u_q + Ky), where b = c² and y is a cosine series in q.
"""

import json
import re
import sys
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from itertools import zip_longest
from math import isqrt, prod
from operator import mul
from pathlib import Path
from typing import Any

SCALARS = "steepness ka speed crest trough crest_speed kinetic_energy potential_energy momentum"
SERIES = ["rho", "b", "y", "S", "g_run", "g_fall", "X"]
NUMBER = r"-?[0-9]{1,5000}(/[1-9][0-9]{0,5000}|(\.[0-9]{1,5000})?(e[-+]?[0-9]{1,4})?)"
COUNT, TERM = "[1-9][0-9]{0,3}", " -?[0-9a-f]{1,2560}"
MAX_SIZE, MAX_HINT, MAX_WORK = 2**23, 2**17, 2**32  # limits that bound the time
MAX_GOLD = 2**28  # bytes
UNPROVEN, UNREADABLE = 1, 2
VERDICTS = "the certificate proves nothing", "the gold file is not proven"
CONDITIONS: dict[str, Any] = {  # C, from b, the crest, the trough, π and the selector's values
    "steepness": lambda b, top, low, pi, s: top - low - 2 * pi * s,
    "ka": lambda b, top, low, pi, a: top - low - 2 * a,
    "speed": lambda b, top, low, pi, c: b - c * c,
    "crest_speed": lambda b, top, low, pi, q: b - 2 * top - q * q,
    "height length gravity": lambda b, top, low, pi, h, w, g: top - low - 2 * pi * h / w,
    "height period gravity": lambda b, top, low, pi, h, t, g: (
        b * (top - low) - 4 * pi * pi * h / (g * t * t)
    ),
}


class Rejected(Exception):
    """Its arguments are the reason and the exit status."""


def require(holds: object, failure: str, status: int = UNPROVEN) -> None:
    if not holds:
        raise Rejected(failure, status)


def convolve(a: list[int], b: list[int]) -> list[int]:
    """The product of two polynomials, as one product of integers with a slot for each term."""
    largest = (sum(map(abs, a)) + 1) * (sum(map(abs, b)) + 1)
    slot, count = largest.bit_length() // 8 + 1, len(a) + len(b) - 1
    require(slot * count <= MAX_SIZE, "a product is too large", UNREADABLE)
    half = 1 << (8 * slot - 1)  # it exceeds every term, so half + term fits in a slot of bytes

    def packed(terms: list[int]) -> int:
        return int.from_bytes(b"".join((half + t).to_bytes(slot, "big") for t in terms), "big")

    product = (packed(a) - packed([0] * len(a))) * (packed(b) - packed([0] * len(b)))
    data = (product + packed([0] * count)).to_bytes(slot * count, "big")
    return [int.from_bytes(data[j : j + slot], "big") - half for j in range(0, len(data), slot)]


class ExactSeries:
    """The sum of terms[k] cos(kq) / 2^bits. Every operation but `rounded` is exact."""

    def __init__(self, terms: list[int], bits: int = 0) -> None:
        self.terms, self.bits = terms, bits

    def __add__(self, other: "ExactSeries") -> "ExactSeries":
        bits = max(self.bits, other.bits)
        pairs = zip_longest(self.terms, other.terms, fillvalue=0)
        return ExactSeries(
            [(a << bits - self.bits) + (b << bits - other.bits) for a, b in pairs], bits
        )

    def __sub__(self, other: "ExactSeries") -> "ExactSeries":
        return self + ExactSeries([-term for term in other.terms], other.bits)

    def __mul__(self, other: "ExactSeries") -> "ExactSeries":
        """cos(kq) cos(jq) is half of cos((k + j)q) + cos((k - j)q), and the cosine is even."""
        both_ways = [*other.terms[:0:-1], 2 * other.terms[0], *other.terms[1:]]
        terms = [0] * (len(self.terms) + len(other.terms) - 1)
        for mode, term in enumerate(convolve(self.terms, both_ways), 1 - len(other.terms)):
            terms[abs(mode)] += term
        return ExactSeries(terms, self.bits + other.bits + 1)

    def rounded(self, bits: int) -> "ExactSeries":
        terms = [((term << (bits + 1) >> self.bits) + 1) >> 1 for term in self.terms]
        return ExactSeries(terms[: 1 + max(k * bool(term) for k, term in enumerate(terms))], bits)

    def norm(self, p: int) -> Fraction:
        return Fraction(sum((1 + k) ** p * abs(t) for k, t in enumerate(self.terms)), 2**self.bits)

    def ends(self) -> tuple[Fraction, Fraction]:
        """The values at q = 0 and at q = π."""
        even, odd = sum(self.terms[::2]), sum(self.terms[1::2])
        return Fraction(even + odd, 2**self.bits), Fraction(even - odd, 2**self.bits)

    def mean_with(self, other: "ExactSeries") -> Fraction:
        twice = sum(map(mul, self.terms, other.terms)) + self.terms[0] * other.terms[0]
        return Fraction(twice, 2 ** (self.bits + other.bits + 1))


def number(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


class Certificate:
    """What a file says. Every line must be there, once, in its place and in its form."""

    def __init__(self, data: bytes) -> None:
        require(
            len(data) <= MAX_SIZE and data.isascii(), "it is too large or not ASCII", UNREADABLE
        )
        lines = [line.split() for line in re.split(r"\n\s*", data.decode().strip(), maxsplit=99)]
        self.field = field = {words[0]: words[1:] for words in lines if words}
        self.selector = " ".join(field.get("wave", [])[::2])
        self.names = SCALARS.split() + ["height", "length", "period"] * ("height" in self.selector)
        wave = "|".join(" ".join(f"{name} {NUMBER}" for name in c.split()) for c in CONDITIONS)
        forms = {"stokes_ref": "certificate 1", "wave": wave, "radius": NUMBER}
        forms |= dict.fromkeys(self.names, f"{NUMBER} {NUMBER}")
        forms |= dict.fromkeys(["rough_bits", "columns"], COUNT)
        forms |= {name: f"{COUNT}({TERM})" + "+" * (name not in ("rho", "b")) for name in SERIES}
        for words, name in zip_longest(lines, forms, fillvalue=""):
            bits = len(words) * max([100, *(4 * len(word) for word in words)])
            limit = MAX_SIZE if name in ("y", "X") else MAX_HINT
            require(bits <= limit, f"its line {name} is too large", UNREADABLE)
            is_sound = words and words[0] == name and re.fullmatch(forms[name], " ".join(words[1:]))
            require(is_sound, f"its line {name or 'after X'} is missing or malformed", UNREADABLE)
        *self.values, self.radius = map(number, field["wave"][1::2] + field["radius"])
        require(min(*self.values, self.radius) > 0, "a value is not positive", UNREADABLE)
        self.rough_bits, self.columns = map(int, field["rough_bits"] + field["columns"])

    def series(self, name: str) -> ExactSeries:
        bits, *terms = self.field[name]
        return ExactSeries([int(term, 16) for term in terms], int(bits))

    def condition(self, b: Fraction, y: ExactSeries, pi: Fraction = Fraction(3)) -> Fraction:
        """C. Its differences, and so its derivatives, do not depend on π."""
        return CONDITIONS[self.selector](b, *y.ends(), pi, *self.values)


def pi_bounds(bits: int) -> tuple[Fraction, Fraction]:
    """Step 1. π is the sum of 2 k!/(2k + 1)!!, whose terms fall by more than half."""
    term, total = 2 << bits, 0
    for k in range(1, bits + 3):
        term, total = term * k // (2 * k + 1), total + term
    return Fraction(total, 2**bits), Fraction(total + 2 * bits + 5, 2**bits)


class SlitPoint:
    """Step 1. A point (b, y), with K and u_q to `bits`. Each of those is within `epsilon`."""

    def __init__(self, rho: ExactSeries, b: ExactSeries, y: ExactSeries, bits: int) -> None:
        require(0 < rho.ends()[0] <= Fraction(15, 16), "rho is not in (0, 15/16]", UNREADABLE)
        one, powers, gamma = 1 << bits, [1 << bits], 1 / (1 - rho.ends()[0])
        while power := powers[-1] * rho.terms[0] >> rho.bits:
            powers.append(power)
            require(len(powers) * bits <= MAX_SIZE, "the tables are too large", UNREADABLE)
        cosh = [one * one + p * p for p in powers]  # 2 rho^k cosh(kh), where rho = exp(-h)
        sech = [2 * p * one * one // c for p, c in zip(powers, cosh)]
        self.deficit = [d for p, c in zip(powers, cosh) if (d := 2 * p * p * one // c)]  # 1 - tanh
        u_q = ExactSeries([one, *(2 * s * (-1) ** k for k, s in enumerate(sech) if k)], bits)
        self.epsilon = 4 * gamma * (len(powers) + 1 + gamma) ** 2 / one
        self.bits, self.b, self.y, self.s = bits, b, y, 1 + b.norm(0) + y.norm(2)
        self.c2, self.x_q, self.W = b.ends()[0], u_q + self.K(y), b - y - y

    def K(self, f: ExactSeries) -> ExactSeries:
        """cos(kq) is multiplied by k tanh(kh)."""
        pairs = enumerate(zip(f.terms, self.deficit + [0] * len(f.terms)))
        return ExactSeries(
            [k * ((t << self.bits) - d * t) for k, (t, d) in pairs], f.bits + self.bits
        )


def fall(y: ExactSeries) -> ExactSeries:
    """-y_q/sin(q). In sin(kq)/sin(q), the modes k - 1, k - 3, ... have 2, and the mode 0 has 1."""
    terms = [0] * (len(y.terms) + 1)
    for k in range(len(y.terms) - 1, 0, -1):
        terms[k - 1] = terms[k + 1] + 2 * k * y.terms[k]
    return ExactSeries([terms[0] // 2, *terms[1:]], y.bits)


def check_shape(cert: Certificate, rough: SlitPoint, distance: Fraction) -> None:
    """Step 2. W, x_q and the fall are positive at every point within `distance` of `rough`."""
    eta = 2 * distance + rough.epsilon * rough.s
    for name, f in (("S", rough.W), ("g_run", rough.x_q), ("g_fall", fall(rough.y))):
        g = cert.series(name)
        defect = (f * (g * g) - ExactSeries([1])).norm(0) + g.norm(0) ** 2 * eta
        require(defect < 1, f"step 2: {name} does not show that the wave has the right shape")


def residual(cert: Certificate, centre: SlitPoint, square: ExactSeries) -> Fraction:
    """Step 3. A bound on |C| + ‖F‖₁ at the centre, where y² is `square`."""
    F = centre.K(centre.y * centre.b - square * ExactSeries([1], 1)) - centre.x_q * centre.y
    C = max(abs(cert.condition(centre.c2, centre.y, pi)) for pi in pi_bounds(centre.bits))
    return C + F.norm(1) + 2 * centre.epsilon * centre.s**2


def squares(
    cert: Certificate, centre: SlitPoint, square: ExactSeries, side: int
) -> dict[str, Fraction]:
    """Step 4. Bounds on the scalars' squares in the ball: lower if `side` is -1, upper if 1."""

    def near(value: Fraction, error: Fraction) -> Fraction:
        require(value > abs(error), "step 4: the radius is too wide to give each scalar a sign")
        return value + side * error

    r, y, (top, low), pi = cert.radius, centre.y, centre.y.ends(), pi_bounds(centre.bits)
    e = r + centre.epsilon * centre.s
    error = 3 * (centre.s + centre.x_q.norm(0) + e) ** 2 * e
    m, V = near(y.mean_with(centre.K(y)), error), near(square.mean_with(centre.x_q), error) / 2
    b, H, Q2 = near(centre.c2, r), near(top - low, 2 * r), near(centre.W.ends()[0], 2 * r)
    unit = g = Fraction(1)
    if "height" in cert.selector:
        unit, g = cert.values[0] / near(top - low, -2 * r), cert.values[2]
    return {
        "steepness": (H / 2 / pi[side < 0]) ** 2,
        "ka": (H / 2) ** 2,
        "speed": b * unit * g,
        "crest": (near(top, r) * unit) ** 2,
        "trough": (near(-low, r) * unit) ** 2,
        "crest_speed": Q2 * unit * g,
        "kinetic_energy": (b * m / 2 * unit**2 * g) ** 2,
        "potential_energy": (V * unit**2 * g) ** 2,
        "momentum": b * m**2 * unit**3 * g,
        "height": (H * unit) ** 2,
        "length": (2 * pi[side > 0] * unit) ** 2,
        "period": (2 * pi[side > 0]) ** 2 * unit / (g * near(centre.c2, -r)),
    }


class Derivative:
    """Step 5. B = S DF S at the rough copy, and its rough inverse X.

    Entry 0 of a vector is the change of b, or of C. Entry j > 0 is mode j - 1, with the weight j².
    """

    def __init__(self, cert: Certificate, rough: SlitPoint) -> None:
        self.cert, self.rough, self.S, X = cert, rough, cert.series("S"), cert.series("X")
        self.A, self.Psi = rough.W * self.S, rough.x_q * self.S * self.S
        size = isqrt(len(X.terms))
        require(size * size == len(X.terms) > 1, "X is not a square matrix", UNREADABLE)
        self.n, self.bits = size - 1, X.bits
        degree = max(len(self.A.terms) + len(self.S.terms), len(self.Psi.terms))
        self.least_columns = degree + max(self.n, len(rough.deficit))
        self.X = [X.terms[j : j + size] for j in range(0, len(X.terms), size)]
        sums = [ExactSeries(X.terms[j + size :: size], X.bits).norm(2) for j in range(size)]
        self.sums = [total + Fraction(abs(x), 2**X.bits) for total, x in zip(sums, self.X[0])]
        norm = max(1 + Fraction(1, self.n), *(x / max(j, 1) for j, x in enumerate(self.sums)))
        self.LR = norm * prod(max(Fraction(1), self.S.norm(p)) for p in (1, 2))

    def _change(self, db: int, dy: ExactSeries) -> Fraction:
        """The change of C. It is linear in b, and in y, so this is a derivative if one is zero."""
        b, y = self.rough.c2, self.rough.y
        return self.cert.condition(b + db, y + dy) - self.cert.condition(b, y)

    def column(self, j: int) -> tuple[Fraction, ExactSeries]:
        """B times the j-th unit vector."""
        K, S, A = self.rough.K, self.S, self.A
        if j == 0:
            return self._change(1, ExactSeries([0])), K(self.rough.y) * S
        mode = ExactSeries([0] * (j - 1) + [1])
        twice = K(mode * A) * S + K(mode * S) * A
        return self._change(0, mode * S), ExactSeries(twice.terms, twice.bits + 1) - mode * self.Psi

    def defect(self, j: int) -> Fraction:
        """The norm of column j of I - XB over its weight, rounded up. Past n, X divides by k."""
        C, F = self.column(j)
        given = [C.numerator << F.bits, *(t * C.denominator for t in F.terms), *[0] * self.n]
        one, total = C.denominator << F.bits + self.bits, 0
        for i, value in enumerate(given):
            above = sum(map(mul, self.X[i], given)) if i <= self.n else value << self.bits
            below = 1 if i <= self.n else i - 1
            total += max(i, 1) ** 2 * abs(above - (i == j) * one * below) // below + 1
        return Fraction(total, one * max(j, 1) ** 2)

    def tail(self, k: int) -> Fraction:
        """A bound on `defect` for the mode k and all above it."""
        E = self.A * self.S - ExactSeries([1])
        require(1 <= Fraction(k, self.least_columns) <= 5, "step 5: too few columns, or too many")
        E_sum, Psi_sum = (f.norm(0) + 2 * f.norm(1) / k + f.norm(2) / k**2 for f in (E, self.Psi))
        ends = [abs(self._change(0, ExactSeries([1, sign], 1))) for sign in (1, -1)]  # 1 at one end
        through_C = self.sums[0] * sum(ends) * self.S.norm(0) / k**2
        return (1 + Fraction(1, self.n)) * (E_sum + Psi_sum / k) + through_C


def check_version_1(data: bytes) -> dict[str, Any]:
    """The claims of such a certificate, once they are proven."""
    cert = Certificate(data)
    (rho, b, y), bits, r = map(cert.series, ("rho", "b", "y")), cert.rough_bits, cert.radius
    size = len(y.terms) * max(bits, y.bits, b.bits)
    require(size <= MAX_SIZE and b.norm(0) + y.norm(0) < 16, "b or y is too large", UNREADABLE)
    rough = SlitPoint(rho, b.rounded(bits), y.rounded(bits), bits)
    require(len(rough.x_q.terms) * bits <= MAX_HINT, "the rough copy is too large", UNREADABLE)
    distance = r + (b - rough.b).norm(0) + (y - rough.y).norm(2)
    check_shape(cert, rough, distance)
    B = Derivative(cert, rough)
    width = max(map(abs, B.Psi.terms + cert.series("X").terms)).bit_length() + B.Psi.bits + B.bits
    work = cert.columns * (cert.columns + B.n**2) * width
    require(work <= MAX_WORK, "its columns are too many", UNREADABLE)
    centre, square = SlitPoint(rho, b, y, y.bits), y * y
    room = 1 - B.LR * residual(cert, centre, square) / r
    require(room > 0, "step 3: the residual is too large for the radius")
    least, most = (squares(cert, centre, square, side) for side in (-1, 1))
    for name in cert.names:
        low, high = map(number, cert.field[name])
        low, high = (-high, -low) if name == "trough" else (low, high)
        holds = low * abs(low) <= least[name] and most[name] <= high * abs(high)
        require(holds, f"step 4: the claim on {name} is not established")
    room -= B.LR * (5 * distance + 3 * rough.epsilon * rough.s)
    require(room > 0, "step 5: the radius is too wide, or the rough copy too rough")
    require(B.tail(cert.columns) < room, "step 5: the last columns of I - XB are too large")
    for j in range(cert.columns + 1):
        require(B.defect(j) < room, f"step 5: column {j} of I - XB is too large")
    proven = {name: " ".join(cert.field[name]) for name in ("wave", "radius")}
    return {**proven, "enclosures": {name: cert.field[name] for name in cert.names}}


def beside(name: str) -> Any:
    """Another file of the checker."""
    try:
        return import_module(f"{__name__.removesuffix('.checker')}.{name}")
    except ImportError:
        raise Rejected("the files checker_*.py must lie beside checker.py", UNREADABLE) from None


def established(data: bytes) -> tuple[dict[str, Any], Any]:
    """The claims of a certificate, once they are proven; and for version 2, its EnclosedWave."""
    if data.split(maxsplit=3)[:3] != [b"stokes_ref", b"certificate", b"2"]:
        return check_version_1(data), None
    wave = beside("checker_values").established(data)
    proven = {"wave": " ".join(wave.cert.wave), "radius": wave.cert.radius_text}
    return {**proven, "enclosures": wave.cert.claims}, wave


def check(data: bytes, gold: bytes | None = None) -> dict[str, Any]:
    """What a certificate proves, with what it proves of a gold file. Raises Rejected."""
    file = None if gold is None else beside("checker_files").GoldFile(gold)
    proven, wave = established(data)
    return proven | ({"gold": beside("checker_gold").hold(file, proven, wave)} if file else {})


def read(path: str, limit: int) -> bytes:
    with open(path, "rb") as file:
        return file.read(limit + 1)


def main(words: list[str]) -> int:
    paths = [word for word in words if word != "--json"]
    if paths[:1] == ["--gold"]:
        paths = paths[2:] + paths[:2]
    try:
        is_usage = len(paths) == 1 or (len(paths) == 3 and paths[1] == "--gold")
        require(is_usage, "the usage is checker.py CERTIFICATE [--gold FILE] [--json]", UNREADABLE)
        proven = check(read(paths[0], MAX_SIZE), *(read(path, MAX_GOLD) for path in paths[2:]))
    except (Rejected, OSError) as error:
        reason, status = error.args if isinstance(error, Rejected) else (error, UNREADABLE)
        print(f"{VERDICTS[len(paths) > 1]}: {reason}", file=sys.stderr)
        return int(status)
    print(json.dumps(proven) if "--json" in words else f"proven: {json.dumps(proven, indent=1)}")
    return 0


if __name__ == "__main__":  # this file then stands as the package of the files beside it
    __path__ = [str(Path(__file__).resolve().parent)]
    sys.modules["__main__.checker"] = sys.modules["__main__"]
    sys.exit(main(sys.argv[1:]))
