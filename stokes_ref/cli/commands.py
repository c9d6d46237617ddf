"""Each command: call the library, and return what is to be printed."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import stokes_ref as api

from ..errors import InputError
from ..formats.command import OPTIONS
from ..formats.files import check_not_input, check_writable, is_input, write_atomically
from ..numerics.text import check_digits, coordinate, exact, significant, whole_number
from ..solver.deep.branches import BRANCHES, branches_with
from ..solver.deep.water import DEEP
from ..solver.spectrum import MAX_MODE
from ..solving import DEFAULT_DIGITS, given_wave
from ..wave.existence import select
from ..wave.field import check_above_bed, check_in_lower_half
from ..wave.selection import exact_depth, refuse_depth
from ..wave.wave import Wave
from .rows import conformal_row, echo, flow_row, spectrum_rows, surface_row

TRIAL_DIGITS = 12
ON_THE_CUT = ("pade", "branch-point", "density", "singularities", "poles")  # commands and pictures


@dataclass
class Result:
    """JSON for stdout, the same as text if that is not the plain listing, and lines for stderr."""

    data: dict[str, Any]
    text: str | None = None
    status: int = 0
    notices: list[str] = field(default_factory=list)


def _options(args: Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in (*OPTIONS, "wave") if hasattr(args, name)}


def _wave(args: Namespace, check: Callable[[Wave], Any] | None = None, **settings: Any) -> Wave:
    """The wave of a command, once all that can be refused without it has been.

    `check` raises whatever needs a wave to be seen. If many digits are asked for, it is first
    given a wave of few.
    """
    check_digits(args.digits)
    if getattr(args, "output", None) is not None:
        check_writable(args.output)
        if args.command != "solve" or _would_lose_digits(args):
            check_not_input(args.output, args.wave)
    options = _options(args)
    if options["wave"] is not None:
        options["wave"] = given_wave(options.pop("wave"), options)  # stdin can be read only once
    if args.command in ON_THE_CUT or getattr(args, "kind", None) in ON_THE_CUT:
        refuse_depth(options["wave"].selection.depth if args.wave else args.depth, "the cut")
    if check and args.digits > DEFAULT_DIGITS:
        check(api.solve(digits=TRIAL_DIGITS, **options))
    return api.solve(digits=args.digits, **settings, **options)


def _would_lose_digits(args: Namespace) -> bool:
    """Whether `solve` is to save over its own input with fewer digits; with more, it refines it."""
    in_place = args.wave is not None and is_input(args.output, args.wave)
    return in_place and bool(args.digits < api.load(args.output).digits)


def shared_speed(args: Namespace) -> list[str]:
    """The notice that other waves have the speed that was asked for."""
    if not isinstance(getattr(args, "speed", None), str) or args.branch is not None:
        return []
    last = max(branches_with(DEEP, exact(args.speed)))
    others = (
        "branch 2" if last == 2 else f"branches 2 to {last}" + " and beyond" * (last == BRANCHES)
    )
    return [f"this is the lowest wave of this speed; it is shared by {others} (see --branch)"] * (
        last > 1
    )


def _with_engine(args: Namespace, data: dict[str, Any]) -> dict[str, Any]:
    return data if args.engine == "gmpy2" else {**data, "engine": args.engine}


def solve(args: Namespace) -> Result:
    wave = _wave(args, method=args.method, grid=args.grid, engine=args.engine)
    if args.output is not None:
        wave.save(args.output)
    return Result(wave.as_dict())


def evaluate(args: Namespace) -> Result:
    if not (args.x or args.point or args.w or args.modes is not None):
        raise InputError("there is nothing to evaluate; give --x, --point, --w or --modes")
    for text in (*args.x, *(part for pair in (*args.point, *args.w) for part in pair)):
        exact(text, "a coordinate")
    for _, y in args.point:
        check_above_bed(coordinate(y, "y"), exact_depth(args.depth), check_digits(args.digits))
    for _, v in args.w:
        check_in_lower_half(exact(v))
    if args.modes is not None:
        whole_number(args.modes, "--modes", 1, MAX_MODE)
    wave = _wave(args, lambda trial: [trial.point(*point) for point in args.point])
    data = {
        "surface": [surface_row(wave, x) for x in args.x],
        "points": [flow_row(wave, *point) for point in args.point],
        "conformal": [conformal_row(wave, *w) for w in args.w],
        "spectrum": [] if args.modes is None else spectrum_rows(wave, args.modes),
    }
    evidence = {"digits": wave.digits, "evidence": wave.evidence.as_dict()}
    return Result({**{name: rows for name, rows in data.items() if rows}, **evidence})


def expansion(args: Namespace) -> Result:
    terms = [str(term) for term in api.expansion(args.order, depth=args.depth).speed_squared]
    text = "\n".join(
        ["c^2 in powers of a = kH/2", *(f"a^{2 * j:<4}{term}" for j, term in enumerate(terms))]
    )
    return Result({"order": args.order, "speed_squared": terms}, text)


def plot(args: Namespace) -> Result:
    from ..plotting import check_kind, check_plottable

    check_plottable(args.output)
    wave = _wave(args, lambda trial: check_kind(args.kind, trial, args.digits))
    api.plot(args.kind, wave, args.output)
    return Result({"file": args.output})


def pade(args: Namespace) -> Result:
    from ..cut.pade import check_poles, plan

    check_poles(args.poles)
    wave = _wave(args, lambda trial: plan(trial, args.digits, args.poles))
    table = api.pade(wave, args.poles, args.engine)
    data = _with_engine(args, table.as_dict())
    if args.output is None:
        return Result(data, table.as_text().rstrip())
    table.save(args.output)
    return Result(
        data,
        f"{args.output}: {data['poles']} poles, largest error {data['max_error']}",
    )


def branch_point(args: Namespace) -> Result:
    from ..cut.estimates import check_method

    wave = _wave(args, lambda trial: check_method(trial, args.method, args.digits, args.engine))
    return Result(_with_engine(args, api.branch_point(wave, args.method, args.engine).as_dict()))


def density(args: Namespace) -> Result:
    from ..cut.continued import check_between_ends, check_on_cut
    from ..cut.density import densities

    chis = [exact(chi, "χ") for chi in args.chi]
    check_between_ends(chis)
    wave = _wave(args, lambda trial: check_on_cut(trial, chis))
    found = densities(wave, chis, args.engine)
    rows = [
        {"chi": echo(chi, args.digits), "rho": significant(value.rho, value.digits)}
        for chi, value in zip(chis, found)
    ]
    evidence = {"agreeing_digits": min(value.agreement for value in found)}
    digits = min(value.digits for value in found)
    return Result(_with_engine(args, {"density": rows, "digits": digits, "evidence": evidence}))


def singularities(args: Namespace) -> Result:
    from ..cut.singularities import check_request, check_wave

    planted = args.plant_branch, args.plant_pole
    check_request(args.digits, *planted)
    wave = _wave(args, lambda trial: check_wave(trial, *planted))
    return Result(_with_engine(args, api.singularities(wave, *planted, args.engine).as_dict()))


def verify(args: Namespace) -> Result:
    if args.plot is not None:
        from ..plotting import check_plottable

        check_plottable(args.plot)
        check_not_input(args.plot, args.file, args.wave)
    from ..verification.request import overridden

    options: dict[str, Any] = {}
    for name, value in getattr(args, "in_order", []):
        options = overridden(options, {name: value})
    options |= {"strict": args.strict, "no_hints": args.no_hints}
    report = api.verify(args.file, require=args.require, columns=args.columns, **options)
    if args.plot is not None:
        api.plot_errors(report, args.plot)
    return Result(report.as_dict(), str(report), 0 if report else 1)


def prove(args: Namespace) -> Result:
    from ..proof.prover import prove_selection

    options = _options(args)
    saved = options.pop("wave")
    selection = select(**options) if saved is None else given_wave(saved, options).selection
    if args.output is not None:
        check_writable(args.output)
        check_not_input(args.output, saved)
    proof = prove_selection(selection, args.digits)
    if args.output is not None:
        proof.save(args.output)
    return Result(proof.as_dict(), str(proof))


def check(args: Namespace) -> Result:
    proof = api.check(args.certificate)
    return Result(proof.as_dict(), str(proof))


def gold(args: Namespace) -> Result:
    settings = {
        name: getattr(args, name)
        for name in ("type", "digits", "points", "data", "prefix", "prove")
    }
    if args.finite_depth and args.suite is None:
        raise InputError("--finite-depth goes with --suite; for one wave, give --depth")
    if args.suite is None:
        api.gold(args.output, **settings, **_options(args))
        return Result({"files": [args.output]})
    if any(value is not None for value in _options(args).values()):
        raise InputError(
            "--suite chooses its own waves, over a bed with --finite-depth; leave the others out"
        )
    settings.update(suffix=f".{args.suite}", finite_depth=args.finite_depth)
    return Result({"files": list(map(str, api.gold_suite(args.output, **settings)))})


def sweep(args: Namespace) -> Result:
    done = api.sweep(
        args.output, digits=args.digits, jobs=args.jobs, scheduler=args.scheduler, **_options(args)
    )
    text = f"{done.computed} computed, {done.reused} kept, {len(done.failed)} failed"
    notices = [f"{wave}: {error}" for wave, error in done.failed.items()]
    return Result(done.as_dict(), text, done.exit_status, notices)


def extrema(args: Namespace) -> Result:
    found = api.extrema(args.of, args.count, args.digits, depth=args.depth)
    return Result(
        {
            "of": args.of,
            "extrema": [extremum.as_dict() for extremum in found],
            "digits": args.digits,
        }
    )


def limit(args: Namespace) -> Result:
    return Result(api.limit(args.digits, depth=args.depth).as_dict())


def tables(args: Namespace) -> Result:
    if args.make is not None:
        api.catalogue.make(args.make)
        return Result({"folder": args.make})
    if args.name is None:
        names = api.catalogue.names()
        return Result({"folder": str(api.catalogue.folder()), "tables": names}, "\n".join(names))
    path = api.catalogue.path(args.name)
    text = path.read_text(encoding="utf-8")
    if args.output is not None:
        write_atomically(args.output, text)
        return Result({"file": args.output})
    return Result({"file": str(path), "text": text}, text.rstrip())


COMMANDS: dict[str, Callable[[Namespace], Result]] = {
    "solve": solve,
    "eval": evaluate,
    "expansion": expansion,
    "plot": plot,
    "pade": pade,
    "branch-point": branch_point,
    "density": density,
    "singularities": singularities,
    "verify": verify,
    "prove": prove,
    "check": check,
    "gold": gold,
    "sweep": sweep,
    "extrema": extrema,
    "limit": limit,
    "tables": tables,
}
