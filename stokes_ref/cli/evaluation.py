"""The command `eval`."""

from __future__ import annotations

from argparse import Namespace

from ..errors import InputError
from ..numerics.text import check_digits, coordinate, exact, whole_number
from ..solver.spectrum import MAX_MODE
from ..wave.field import check_above_bed, check_in_lower_half
from ..wave.selection import exact_depth
from .common import Result, wave_of
from .rows import conformal_row, echo, flow_row, spectrum_rows, surface_row


def evaluate(args: Namespace) -> Result:
    if not (args.x or args.point or args.w or args.modes is not None):
        raise InputError("there is nothing to evaluate; give --x, --point, --w or --modes")
    for text in (*args.x, *(part for pair in (*args.point, *args.w) for part in pair)):
        exact(text, "a coordinate")
    t = "0" if args.t is None else args.t
    exact(t, "--t")
    if args.t is not None and not (args.x or args.point or args.w):
        raise InputError("the modes do not depend on the time; leave --t out")
    for _, y in args.point:
        check_above_bed(coordinate(y, "y"), exact_depth(args.depth), check_digits(args.digits))
    for _, v in args.w:
        check_in_lower_half(exact(v))
    if args.modes is not None:
        whole_number(args.modes, "--modes", 1, MAX_MODE)
    wave = wave_of(args, lambda trial: [trial.point(x, y, t) for x, y in args.point])
    data = {
        "surface": [surface_row(wave, x, t) for x in args.x],
        "points": [flow_row(wave, x, y, t) for x, y in args.point],
        "conformal": [conformal_row(wave, u, v, t) for u, v in args.w],
        "spectrum": [] if args.modes is None else spectrum_rows(wave, args.modes),
    }
    evidence = {"digits": wave.digits, "evidence": wave.evidence.as_dict()}
    when = {} if args.t is None else {"t": echo(exact(t), wave.digits)}
    return Result({**when, **{name: rows for name, rows in data.items() if rows}, **evidence})
