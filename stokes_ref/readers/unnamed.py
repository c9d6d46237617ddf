"""What columns with no names mean, judged by their shape."""

from __future__ import annotations

from gmpy2 import mpq

from ..errors import FormatError

SAMPLE = 2000  # rows, from which a column's shape is judged


def ambiguous(cause: str, example: str) -> FormatError:
    """The error for columns whose meaning is not clear."""
    return FormatError(f"{cause}; name the columns with --columns, as in --columns {example}")


def _span(values: list[mpq]) -> mpq:
    return max(values) - min(values)


def follows(u: list[mpq], x: list[mpq]) -> bool:
    """Whether x could be the abscissa that goes with the conformal coordinate u."""
    ordered = [b for _, b in sorted(zip(u, x))]
    rising = sum(a <= b for a, b in zip(ordered, ordered[1:]))
    return rising >= len(u) - 3 and _span(u) < 2 * _span(x) < 12 * _span(u)


def _odd_and_even(place: list[mpq], odd: list[mpq], even: list[mpq]) -> bool:
    """Whether, beside the crest, one column is near zero and the other near its top."""
    crest = min(range(len(place)), key=lambda j: abs(place[j]))
    return abs(odd[crest]) * 2 < max(map(abs, odd)) and even[crest] * 2 > max(even)


def guess_roles(columns: list[list[mpq]], has_y0: bool) -> list[str]:
    """The roles of columns that have no names."""
    width, first = len(columns), columns[0]
    counted = sorted(first) in ([*range(len(first))], [*range(1, len(first) + 1)])
    skip = int(counted and width > 2)
    could_be_poles = has_y0 and width > 1
    if could_be_poles and all(0 < v < 1 for v in columns[skip]) and min(columns[skip + 1]) > 0:
        return [*["_"] * skip, "chi", "gamma", *["_"] * (width - 2 - skip)]
    if skip and len(first) > 5 and first == sorted(first):  # an index, as pandas and R write
        return ["_", *guess_roles(columns[1:], has_y0)]
    if width == 2:
        sizes = [abs(v) for _, v in sorted(zip(*columns))]
        if counted and max(sizes[len(sizes) // 2 + 1 :], default=0) * 5 < max(sizes):
            return ["k", "coefficient"]
        if all(1 <= v < mpq(6, 5) for v in columns[1]) and all(0 <= v < 1 for v in first):
            raise ambiguous(
                "the columns may be a height and a speed, of several kinds", "steepness,speed"
            )
        return ["x", "eta"]
    if width >= 3 and len(set(first)) == len(first) and not any(any(c) for c in columns[3:]):
        rest = ["_"] * (width - 3)
        if follows(first, columns[1]):
            return ["u_conformal", "x", "y", *rest]
        if _odd_and_even(first, columns[1], columns[2]):
            return ["u_conformal", "x_tilde", "y", *rest]
        if _odd_and_even(first, columns[2], columns[1]) and max(columns[1]) > 0:
            return ["x", "eta", "slope", *rest]
    if width in (4, 5) and min(columns[1]) < 0:
        return ["x", "y", "vx", "v", "pressure"][:width]
    raise ambiguous(
        f"the file has {width} unnamed columns whose meaning is not clear", "x,y,pressure"
    )
