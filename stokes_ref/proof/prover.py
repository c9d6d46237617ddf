"""`prove` and `check`. Neither reports anything that the checker has not established."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..errors import AccuracyError, FormatError, InputError, NotProvenError
from ..formats.files import PathLike, read_bytes, write_atomically
from ..numerics.isolation import isolated
from ..numerics.precision import LOG2_10, ceiling
from ..numerics.text import check_digits, exact, exact_text, is_array
from ..pickling import pickled_by_name
from ..progress import report
from ..solver.deep.water import DEEP
from ..wave.selection import Selection
from ..wave.wave import Wave, solve_selection
from . import checker
from .certificate import Draft, outward
from .checker_files import GoldFile
from .checker_gold import hold
from .checker_intervals import ends
from .checker_values import EnclosedWave
from .grid_certificate import GridDraft
from .limits import ROUGH_DIGITS, check_provable, grid_size, lost_digits

MOST_BLOCK = 256  # modes in X
ATTEMPTS = 4
Row = dict[str, Any]  # a place's coordinates as text, and the two ends of each value there


@pickled_by_name
@dataclass(frozen=True)
class Proof:
    """What the checker has established, with the certificate from which it did.

    A Stokes wave meets the selector `wave` exactly, and lies within `radius` of the certificate's
    series. Each of its scalars lies in its interval in `enclosures`. The numbers are decimal text,
    since rounding an end could make a claim false; `fractions.Fraction` reads them exactly.

    `surface` and `points` have a row of such intervals for each place that was asked for. `gold`
    has the count of a gold file's values that are `proven`, and its columns that are `unproven`.
    """

    wave: str
    radius: str
    enclosures: dict[str, tuple[str, str]]
    certificate: str = field(repr=False)
    surface: list[Row] = field(default_factory=list)
    points: list[Row] = field(default_factory=list)
    gold: dict[str, Any] = field(default_factory=dict)

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref prove --json` prints."""
        enclosures = {name: list(ends) for name, ends in self.enclosures.items()}
        asked = {"surface": self.surface, "points": self.points, "gold": self.gold}
        proven = {"wave": self.wave, "radius": self.radius, "enclosures": enclosures}
        return proven | {name: found for name, found in asked.items() if found}

    def __str__(self) -> str:
        width = max(16, *map(len, self.enclosures), 17 * bool(self.surface)) + 1
        lines = [f"proven: {self.wave}, to the radius {self.radius}"]
        for row in (self.enclosures, *self.surface, *self.points):
            if place := [f"{name} = {text}" for name, text in row.items() if isinstance(text, str)]:
                lines.append(
                    f"{'in the water' if 'y' in row else 'on the surface'} at {', '.join(place)}"
                )
            lines += [
                f"{n:{width}}[{v[0]}, {v[1]}]" for n, v in row.items() if not isinstance(v, str)
            ]
        if self.gold:
            rest = ", ".join(self.gold["unproven"]) or "none"
            lines.append(
                f"the gold file: {self.gold['proven']} values are proven; not proven: {rest}"
            )
        return "\n".join(lines)

    def save(self, path: PathLike) -> None:
        """Write the certificate."""
        write_atomically(path, self.certificate)


class Places(NamedTuple):
    """Where the surface and the flow are to be enclosed, and when."""

    x: Sequence[mpq] = ()
    points: Sequence[tuple[mpq, mpq]] = ()
    t: mpq = mpq(0)

    @classmethod
    def read(cls, x: Any, points: Any, t: Any) -> Places:
        """From the keywords of `prove` and `check`."""
        if not is_array(points) or not all(is_array(pair) and len(pair) == 2 for pair in points):
            raise InputError("the points must be a list of pairs; give each as (x, y)")
        places = cls(
            [exact(value, "x") for value in (x if is_array(x) else [x])],
            [(exact(a, "x"), exact(b, "y")) for a, b in points],
            exact(t, "`t`"),
        )
        if places.t and not places:
            raise InputError(
                "the scalars do not depend on the time; give a place, or leave `t` out"
            )
        return places

    def __bool__(self) -> bool:
        return bool(self.x or self.points)

    def rows(self, wave: EnclosedWave, digits: int) -> tuple[list[Row], list[Row]]:
        """The enclosures on the surface, and those in the water."""

        def row(place: dict[str, mpq], values: dict[str, Any]) -> Row:
            texts = {name: exact_text(value) for name, value in place.items()}
            return texts | {n: outward(*ends(v), digits) for n, v in values.items() if n != "x"}

        def fraction(x: mpq) -> Fraction:
            return Fraction(int(x.numerator), int(x.denominator))

        t, length = fraction(self.t), wave.scalars["length"]
        return (
            [row({"x": x, "t": self.t}, wave.surface(fraction(x) / length, t)) for x in self.x],
            [
                row({"x": x, "y": y, "t": self.t}, wave.flow(fraction(x), fraction(y), t))
                for x, y in self.points
            ],
        )


NOWHERE = Places()


def _checked(data: bytes, gold: bytes | None, places: Places, digits: int) -> Proof:
    report("the checker")
    file = None if gold is None else GoldFile(gold)
    proven, wave = checker.established(data)
    if places and not wave:
        raise InputError("this certificate is of the scalars alone; give the places to prove too")
    return Proof(
        proven["wave"],
        proven["radius"],
        {name: tuple(ends) for name, ends in proven["enclosures"].items()},
        data.decode("latin-1"),
        *(places.rows(wave, digits) if places else ([], [])),
        hold(file, proven, wave) if file else {},
    )


@isolated
def check(
    path: PathLike,
    *,
    gold: PathLike | None = None,
    x: Any = (),
    points: Any = (),
    t: Any = 0,
    digits: int = 20,
) -> Proof:
    """Check a certificate, and hold any `gold` file against it; "-" is standard input.

    `x`, `points` and `t` are as in `prove`, and the ends of their intervals have `digits` digits.

    Raises NotProvenError, with the step that fails, if the certificate does not establish its
    claims or the gold file's values, and FormatError if either file can't be read.
    """
    places, digits = Places.read(x, points, t), check_digits(digits)
    if path == gold == "-":
        raise InputError("standard input holds one file only; name the other")
    try:
        return _checked(
            read_bytes(path), None if gold is None else read_bytes(gold), places, digits
        )
    except checker.Rejected as error:
        reason, status = error.args
        kind = NotProvenError if status == checker.UNPROVEN else FormatError
        remedy = "make it again with prove" if gold is None else "make both again with gold"
        raise kind(f"{checker.VERDICTS[gold is not None]}: {reason}; {remedy}") from None


@isolated
def prove(wave: Wave, *, x: Any = (), points: Any = (), t: Any = 0) -> Proof:
    """Prove that a wave exists, and enclose its scalars to a unit of its last digit.

    The surface is enclosed too at each of `x`, and the flow at each (x, y) of `points`, at the time
    `t`. The wave is solved again to the digits that the proof needs.

    Raises InputError past the prover's limits, and AccuracyError if no proof is found.

    Examples:
        >>> from stokes_ref import solve
        >>> prove(solve(steepness="0.1", digits=20)).enclosures["speed"]
        ('1.0505584733549487743', '1.0505584733549487744')
    """
    if not isinstance(wave, Wave):
        raise InputError("this takes a Wave; make one with solve")
    return prove_selection(wave.selection, wave.digits, Places.read(x, points, t))


def _too_near_an_extremum() -> InputError:
    """There a speed hardly fixes the wave, and X would have to be larger than the checker takes."""
    return InputError(
        "this speed is too near an extremum for the proof; choose the wave by its steepness"
    )


def prove_selection(selection: Selection, digits: int, places: Places = NOWHERE) -> Proof:
    """The same for a wave that is not yet solved."""
    on_grid = bool(places) or not selection.is_deep_and_still
    coordinates = [*places.x, *(value for pair in places.points for value in pair)]
    spare = check_provable(selection, digits, on_grid, coordinates=coordinates, times=[places.t])
    return find_proof(selection, digits, spare, on_grid, places)


def find_proof(
    selection: Selection,
    digits: int,
    spare: int,
    on_grid: bool,
    places: Places = NOWHERE,
    gold: bytes | None = None,
) -> Proof:
    """A proof of a wave that is within the limits, with `spare` digits beyond its claims.

    Raises NotProvenError if it does not establish the `gold` file.
    """

    def checked(text: str) -> Proof:
        try:
            return _checked(text.encode(), gold, places, digits)
        except checker.Rejected as error:
            if error.args[0].startswith("step 8"):
                raise NotProvenError(error.args[0]) from None
            raise

    if on_grid:
        return _on_uniform_grid(selection, digits, spare, places, checked)
    return _on_slit_map(selection, digits + spare, checked)


def _on_uniform_grid(
    selection: Selection, digits: int, spare: int, places: Places, checked: Callable[[str], Proof]
) -> Proof:
    """Each attempt has more digits than the last."""
    rough = solve_selection(selection, ROUGH_DIGITS)
    for x, y in places.points:
        rough.pressure(x, y, t=places.t)  # it refuses a point that is plainly outside the water
    for attempt in range(ATTEMPTS):
        size = grid_size(rough.state.water, rough.state.q2, digits + spare, attempt)
        try:
            draft = GridDraft(solve_selection(selection, ceiling(size.bits / LOG2_10)), size)
            draft.add_hints()
            draft.add_claims(digits)
            return checked(draft.text())
        except checker.Rejected as error:
            failure, status = error.args
        if status == checker.UNREADABLE:
            raise InputError(
                f"this proof is past the checker's limits ({failure}); choose a lower wave, or "
                "fewer digits"
            )
    if failure.startswith("step 6"):
        raise InputError("a point is on the surface, or too near it; ask for the surface at its x")
    raise AccuracyError(f"no proof was found ({failure}); choose the wave by its steepness")


def _on_slit_map(selection: Selection, digits: int, checked: Callable[[str], Proof]) -> Proof:
    """Each attempt has a larger X, or more digits."""
    rough, condition = DEEP.locate(selection.condition())
    lost = rough.lost_bits + condition.looseness
    more = lost_digits(rough.q2) + ceiling(condition.looseness / LOG2_10)
    block = ceiling((8 + condition.looseness * 0.7) / rough.map.h) + 8
    if condition.looseness and block > MOST_BLOCK:
        raise _too_near_an_extremum()
    wave = solve_selection(selection, digits + more)
    for _ in range(ATTEMPTS):
        try:  # the hints are made with the checker's own parts, which have its limits
            draft = Draft(wave, digits)
            draft.add_hints(min(block, MOST_BLOCK), lost)
            draft.add_sizes(lost)
            return checked(draft.text())
        except checker.Rejected as error:
            failure, status = error.args
        if status == checker.UNREADABLE and condition.looseness:
            raise _too_near_an_extremum()
        if failure.startswith("step 5"):
            block, lost = block * 3 // 2, lost + 16
        else:
            wave = solve_selection(selection, wave.digits + 10 + more)
    raise AccuracyError(f"no proof was found ({failure}); choose the wave by its steepness")
