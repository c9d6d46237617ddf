"""Each command: call the library, and return what is to be printed."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import stokes_ref as api

from ..errors import InputError
from ..formats.files import check_not_input, check_writable, write_atomically
from ..numerics.text import check_digits, exact, significant
from ..solver.deep.branches import BRANCHES, branches_with
from ..solver.deep.water import DEEP
from ..solving import given_wave
from ..wave.existence import select
from ..wave.wave import Wave
from .common import Result, given, options_of, wave_of
from .evaluation import evaluate
from .exporting import export
from .rows import echo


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


def _wave_for_the_cut(args: Namespace, task: str, check: Callable[[Wave], Any]) -> Wave:
    """Settle `args.engine`, and give the wave. `task` is what --as-printed would do with it."""
    from ..cut.as_printed import check_size, chosen_engine

    args.engine = chosen_engine(args.engine, args.as_printed)
    if args.as_printed:
        check = partial(check_size, digits=args.digits, task=task, poles=vars(args).get("poles"))
    return wave_of(args, check)


def solve(args: Namespace) -> Result:
    wave = wave_of(args, method=args.method, grid=args.grid, engine=args.engine)
    if args.output is not None:
        wave.save(args.output)
    return Result(wave.as_dict())


def expansion(args: Namespace) -> Result:
    terms = [str(term) for term in api.expansion(args.order, depth=args.depth).speed_squared]
    text = "\n".join(
        ["c^2 in powers of a = kH/2", *(f"a^{2 * j:<4}{term}" for j, term in enumerate(terms))]
    )
    return Result({"order": args.order, "speed_squared": terms}, text)


def plot(args: Namespace) -> Result:
    from ..plotting import PICTURE_DIGITS, check_kind, check_plottable, check_solitary

    check_plottable(args.output)
    if args.wave is not None:
        check_not_input(args.output, args.wave)
        args.wave = api.load(args.wave)
    if (args.wave or args).solitary:
        check_solitary(args.kind, True)
        args.digits = min(check_digits(args.digits), PICTURE_DIGITS)
    wave = wave_of(args, lambda trial: check_kind(args.kind, trial, args.digits))
    api.plot(args.kind, wave, args.output)
    return Result({"file": args.output})


def pade(args: Namespace) -> Result:
    from ..cut.pade import check_poles, plan

    check_poles(args.poles)
    wave = _wave_for_the_cut(
        args, "table", lambda trial: plan(trial, args.digits, args.poles, args.engine)
    )
    table = api.pade(wave, args.poles, args.engine, args.as_printed)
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

    task = "series" if args.method == "continuation" else args.method
    wave = _wave_for_the_cut(
        args, task, lambda trial: check_method(trial, args.method, args.digits, args.engine)
    )
    found = api.branch_point(wave, args.method, args.engine, args.as_printed)
    return Result(_with_engine(args, found.as_dict()))


def density(args: Namespace) -> Result:
    from ..cut.continued import check_between_ends, check_on_cut, origin
    from ..cut.density import densities

    chis = [exact(chi, "χ") for chi in args.chi]
    check_between_ends(chis)
    wave = _wave_for_the_cut(
        args, "density", lambda trial: args.engine == "mpmath" or check_on_cut(trial, chis)
    )
    found = densities(wave, chis, args.engine, args.as_printed)
    rows = [
        {"chi": echo(chi, args.digits), "rho": significant(value.rho, value.digits)}
        for chi, value in zip(chis, found)
    ]
    evidence = {"agreeing_digits": min(value.agreement for value in found)}
    digits = min(value.digits for value in found)
    data = {"density": rows, "digits": digits, "evidence": evidence}
    return Result(_with_engine(args, data | origin(found[0].wave_source, args.as_printed)))


def singularities(args: Namespace) -> Result:
    from ..cut.singularities import check_request, check_wave

    planted = args.plant_branch, args.plant_pole
    check_request(args.digits, *planted)
    wave = _wave_for_the_cut(args, "search", lambda trial: check_wave(trial, *planted, args.engine))
    found = api.singularities(wave, *planted, args.engine, args.as_printed)
    return Result(_with_engine(args, found.as_dict()))


def verify(args: Namespace) -> Result:
    if args.plot is not None:
        from ..plotting import check_plottable

        check_plottable(args.plot)
        check_not_input(args.plot, *args.file, args.wave)
    from ..verification.request import overridden

    options: dict[str, Any] = {}
    for name, value in getattr(args, "in_order", []):
        options = overridden(options, {name: value})
    options |= {"strict": args.strict, "no_hints": args.no_hints}
    options |= given(args, "require", "columns", "resolutions")
    report = api.verify(args.file if len(args.file) > 1 else args.file[0], **options)
    if args.plot is not None:
        api.plot_errors(report, args.plot)
    return Result(report.as_dict(), str(report), 0 if report else 1)


def prove(args: Namespace) -> Result:
    from ..proof.prover import Places, prove_selection

    options = options_of(args)
    saved = options.pop("wave")
    selection = select(**options) if saved is None else given_wave(saved, options).selection
    if args.output is not None:
        check_writable(args.output)
        check_not_input(args.output, saved)
    proof = prove_selection(selection, args.digits, Places.read(args.x, args.point, args.t or 0))
    if args.output is not None:
        proof.save(args.output)
    return Result(proof.as_dict(), str(proof))


def check(args: Namespace) -> Result:
    proof = api.check(
        args.certificate,
        gold=args.gold,
        x=args.x,
        points=args.point,
        t=args.t or 0,
        digits=args.digits,
    )
    return Result(proof.as_dict(), str(proof))


def gold(args: Namespace) -> Result:
    settings = {
        name: getattr(args, name)
        for name in ("type", "digits", "points", "data", "prefix", "prove")
    } | given(args, "times", "span", "certificate")
    if args.finite_depth and args.suite is None:
        raise InputError("--finite-depth goes with --suite; for one wave, give --depth")
    if args.suite is None:
        api.gold(args.output, **settings, **options_of(args))
        return Result({"files": [args.output]})
    if any(value is not None for value in options_of(args).values()):
        raise InputError(
            "--suite chooses its own waves, over a bed with --finite-depth; leave the others out"
        )
    settings.update(suffix=f".{args.suite}", finite_depth=args.finite_depth)
    return Result({"files": list(map(str, api.gold_suite(args.output, **settings)))})


def sweep(args: Namespace) -> Result:
    options = {
        n: v[0] if isinstance(v, list) and len(v) == 1 else v for n, v in options_of(args).items()
    }
    done = api.sweep(
        args.output, digits=args.digits, jobs=args.jobs, scheduler=args.scheduler, **options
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
    options = given(args, "depth", "length", "period", "gravity", "solitary", "resume")
    return Result(api.limit(args.digits, **options).as_dict())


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
    "export": export,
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
