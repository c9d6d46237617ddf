"""The command `eval`."""

from __future__ import annotations

from argparse import Namespace

from ..errors import InputError
from ..formats.files import check_not_input, check_writable, write_atomically
from ..numerics.text import check_digits, coordinate, exact, whole_number
from ..solver.spectrum import MAX_MODE
from ..wave.field import check_above_bed, check_in_lower_half
from ..wave.mesh import Mesh
from ..wave.selection import exact_depth
from .common import Result, wave_of
from .rows import conformal_row, echo, flow_row, mesh_csv, spectrum_rows, surface_row


def _evaluate_file(args: Namespace) -> Result:
    from ..readers.points import read_points

    check_writable(args.output)
    check_not_input(args.output, args.points)
    digits, t = check_digits(args.digits), None if args.t is None else exact(args.t, "--t")
    points = read_points(args.points)
    values, texts, count = points.values, points.texts, len(points.lines)
    if t is not None:
        if "t" in values:
            raise InputError("the points have their own t; leave --t out")
        values["t"], texts["t"] = [t] * count, [echo(t, digits)] * count
    if "y" in values:
        lowest = min(range(count), key=values["y"].__getitem__)
        try:
            check_above_bed(coordinate(texts["y"][lowest], "y"), exact_depth(args.depth), digits)
        except InputError as error:
            raise InputError(f"line {points.lines[lowest]}: {error}") from None
    wave = wave_of(args).lean(digits)
    mesh = Mesh(
        wave.field,
        values,
        lambda name, row: texts[name][row],
        lambda row: f"line {points.lines[row]}",
    )
    text, in_air = mesh_csv(mesh, texts, digits)
    write_atomically(args.output, text)
    data = {"files": [args.output], "rows": count, "in_air": in_air, "digits": digits}
    return Result({**data, "evidence": wave.evidence.as_dict()}, notices=points.notes)


def evaluate(args: Namespace) -> Result:
    has_values = args.x or args.point or args.w or args.modes is not None
    if args.points is not None or args.output is not None:
        if has_values or None in (args.points, args.output):
            raise InputError(
                "--from and -o go together, and not with --x, --point, --w or --modes; "
                "give --from POINTS -o FILE"
            )
        return _evaluate_file(args)
    if not has_values:
        raise InputError("there is nothing to evaluate; give --x, --point, --w, --modes or --from")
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
