"""The commands and their options."""

from __future__ import annotations

import argparse
import re
from typing import Any, NoReturn

from .. import __version__
from ..errors import InputError


class Parser(argparse.ArgumentParser):
    """Its errors are one line. It reads -1e-3 and -1/2 as numbers, not as options."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.I)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]}; see {self.prog} --help")


class Once(argparse.Action):
    """An option that would silently replace its first value if it were given twice."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: str | None = None) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{option} is given twice")
        setattr(namespace, self.dest, self.const or values)


class Latest(argparse.Action):
    """An option that replaces the earlier ones that it contradicts, as a hint's options must."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: str | None = None) -> None:
        values = self.const or values
        namespace.in_order = [*getattr(namespace, "in_order", []), (self.dest, values)]
        setattr(namespace, self.dest, values)


def _depth(parser: Any, text: str = "deep water only: inf", **how: Any) -> None:
    parser.add_argument("--depth", metavar="D", help=text, **(how or {"action": Once}))


def _gravity(parser: Any, beside: str, once: Any = Once) -> None:
    text = f"with {beside}: g in your units; default 9.80665"
    parser.add_argument("--gravity", metavar="G", action=once, help=text)


def _wave_options(parser: Parser, many: bool = False, once: Any = Once) -> None:
    title = (
        "the waves: numbers, A,B,C or FIRST:LAST:COUNT"
        if many
        else "the wave (give one of --steepness, --ka, --speed, --crest-speed, --height and --wave)"
    )
    group = parser.add_argument_group(title)
    selector: dict[str, Any] = {"nargs": "+", "action": "extend"} if many else {"action": once}
    group.add_argument(
        "--steepness", metavar="S", help="the height over the wavelength, H/λ", **selector
    )
    group.add_argument(
        "--ka", metavar="A", help="the wavenumber times half the height, πH/λ", **selector
    )
    group.add_argument(
        "--speed", metavar="C", help="phase speed over the linear one; deep water only", **selector
    )
    group.add_argument(
        "--branch",
        metavar="N",
        type=int,
        action=once,
        help="which of the waves of that speed, from the lowest stretch on which it rises or falls",
    )
    group.add_argument(
        "--crest-speed",
        metavar="Q",
        help="fluid speed at the crest, in the wave's frame",
        **selector,
    )
    group.add_argument(
        "--height",
        metavar="H",
        help="from trough to crest, in your units; needs --length, --period or --solitary",
        **selector,
    )
    group.add_argument("--length", metavar="L", help="wavelength", **selector)
    group.add_argument("--period", metavar="T", help="wave period", **selector)
    group.add_argument(
        "--solitary",
        action=once,
        nargs=0,
        const=True,
        help="a solitary wave of that --height, on still water of that --depth",
    )
    _gravity(group, "--height", once)
    _depth(group, "mean depth: in your units beside --height, else kd; default inf", **selector)
    group.add_argument(
        "--current", metavar="U", action=once, help="mean Eulerian current, toward +x; default 0"
    )
    group.add_argument(
        "--mass-current",
        metavar="U",
        action=once,
        help="instead, the mass-transport current; 0 is a closed tank",
    )
    if not many:
        group.add_argument("--wave", metavar="FILE", action=once, help="a wave saved by solve -o")


def _command(
    commands: Any, name: str, text: str, *, wave: bool = True, digits: str | None = "200"
) -> Parser:
    parser: Parser = commands.add_parser(
        name, help=text, description=text[0].upper() + text[1:] + "."
    )
    if wave:
        _wave_options(parser)
    if digits:
        default = int(digits) if digits.isdigit() else None
        parser.add_argument(
            "--digits",
            metavar="D",
            type=int,
            default=default,
            help=f"significant digits; default {digits}",
        )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _output(parser: Parser, text: str, required: bool = False, name: str = "FILE") -> None:
    parser.add_argument("-o", "--output", metavar=name, required=required, help=text)


def _engine(parser: Parser, text: str, default: str | None = None) -> None:
    parser.add_argument("--engine", choices=("gmpy2", "mpmath"), default=default, help=text)


def _wave_commands(commands: Any) -> None:
    solve = _command(commands, "solve", "compute a wave, with the evidence for its digits")
    _output(solve, "save the wave")
    _engine(
        solve,
        "mpmath solves a deep-water wave from nothing with none of the fast engine's code, slowly, "
        "and the fast engine then checks it; default gmpy2",
        "gmpy2",
    )
    solve.add_argument(
        "--method",
        choices=("newton-cg", "newton-cr", "petviashvili"),
        default="newton-cg",
        help="the iteration; petviashvili needs the paper's grid, as does newton-cr with gmpy2; "
        "default newton-cg",
    )
    solve.add_argument(
        "--grid",
        choices=("mapped", "uniform"),
        help="uniform is the paper's, and mapped our slit map; default mapped, but with mpmath "
        "uniform wherever that is small enough",
    )
    evaluate = _command(commands, "eval", "evaluate the surface or the flow")
    _places(evaluate)
    evaluate.add_argument(
        "--w",
        nargs=2,
        action="append",
        default=[],
        metavar=("U", "V"),
        help="the conformal map and the complex potential at w = U + iV; repeatable",
    )
    evaluate.add_argument(
        "--modes", metavar="N", type=int, help="the first N Fourier coefficients, in x and in u"
    )
    evaluate.add_argument("--t", metavar="T", action=Once, help="the time; default 0")
    evaluate.add_argument(
        "--from",
        dest="points",
        metavar="POINTS",
        action=Once,
        help="a table with x, and any of y and t; every field at each row is written as CSV",
    )
    _output(evaluate, "with --from: the CSV file")
    export = _command(commands, "export", "write series in x for another program", digits=None)
    export.add_argument("saved", nargs="?", metavar="WAVE", help="the same as --wave")
    export.add_argument(
        "--format",
        choices=("cof", "openfoam", "swd"),
        help="HOS-ocean's, OpenFOAM's dictionary, or spectral wave data; default by the suffix",
    )
    export.add_argument(
        "--modes", metavar="N", type=int, help="default enough for the format's precision"
    )
    _output(export, "the file", required=True)
    expansion = _command(
        commands,
        "expansion",
        "give Stokes's series for c² in exact fractions",
        wave=False,
        digits=None,
    )
    _depth(expansion)
    expansion.add_argument(
        "--order", metavar="N", type=int, required=True, help="the highest power of kH/2"
    )
    plot = _command(commands, "plot", "draw a picture (needs the extra [plot])", digits="30")
    plot.add_argument(
        "kind", choices=("profile", "spectrum", "poles", "density", "speed"), help="what to draw"
    )
    _output(plot, "a .png, .svg or .pdf file", required=True)


def _cut_commands(commands: Any) -> None:
    pade = _command(commands, "pade", "approximate the wave by poles on its cut")
    pade.add_argument(
        "--poles", metavar="N", type=int, help="how many poles; default enough for --digits"
    )
    _output(pade, "write the table in the authors' .dat layout")
    branch = _command(commands, "branch-point", "find the lower end of the cut")
    branch.add_argument(
        "--method",
        choices=("continuation", "spectrum", "density", "series"),
        default="continuation",
        help="the last three are our forms of the paper's fits, or with --as-printed its own; "
        "default continuation, or series on mpmath",
    )
    density = _command(commands, "density", "give the density on the cut")
    density.add_argument(
        "--chi",
        nargs="+",
        action="extend",
        required=True,
        metavar="X",
        help="points on the cut, between χ_c and 1",
    )
    search = _command(
        commands, "singularities", "search for singularities other than the cut's ends"
    )
    search.add_argument(
        "--plant-branch",
        nargs=2,
        action=Once,
        metavar=("CHI", "SIZE"),
        help="add SIZE·√(χ − CHI) to the density",
    )
    search.add_argument(
        "--plant-pole",
        nargs=3,
        action=Once,
        metavar=("RE", "IM", "RESIDUE"),
        help="add a pole in ζ",
    )
    for command, procedure in (
        (pade, "AGH with its iterations"),
        (branch, "the fit of --method, cut to the digits that are right"),
        (density, "(4.8) and (4.12), cut to the digits that are right"),
        (search, "section 5.4, which sees only large singularities"),
    ):
        _engine(
            command,
            "mpmath runs our refinements of the paper's methods, slowly, on a wave that it solved "
            "or confirmed (see wave_source); default gmpy2",
        )
        command.add_argument(
            "--as-printed",
            action="store_true",
            help=f"the paper's own procedure: {procedure}; on mpmath and the uniform grid, with "
            "--digits as the working precision (the paper mostly had 32)",
        )


def _checking_commands(commands: Any) -> None:
    verify = _command(
        commands, "verify", "count the correct digits in a file", wave=False, digits=None
    )
    verify.add_argument(
        "file",
        nargs="+",
        help="the file, or one run at several resolutions, coarsest first; - is standard input",
    )
    _wave_options(verify, once=Latest)
    meaning = verify.add_argument_group("what the file's numbers mean")
    for name, metavar, text in (
        ("--level", "Y", "the height of the mean water level; the depth, if it is from the bed"),
        ("--crest-at", "X", "the x of a crest at t = 0; default 0"),
        ("--at", "X", "the x of rows that have none (default 0), or X,X,... for several gauges"),
        ("--at-y", "Y", "the height of rows that have none, as the file measures heights"),
        ("--heading", "DEG", "the direction of travel, from +x toward +y; default 0"),
        ("--start", "T", "score only the rows from this time on"),
        ("--end", "T", "score only the rows up to this time"),
        ("--density", "RHO", "what pressures are to be divided by; default 1"),
    ):
        meaning.add_argument(name, metavar=metavar, action=Latest, help=text)
    meaning.add_argument(
        "--pressure",
        choices=("total", "dynamic"),
        action=Latest,
        help="with or without its hydrostatic part; default total",
    )
    meaning.add_argument(
        "--frame", choices=("fixed", "wave"), action=Latest, help="of the velocities; default fixed"
    )
    meaning.add_argument(
        "--up",
        choices=("y", "z"),
        action=Latest,
        help="the vertical one of three coordinates; default z, unless all along z is 0",
    )
    verify.add_argument(
        "--resolutions",
        metavar="N,N",
        action=Once,
        help="of several files, for their orders; default their numbers of points",
    )
    verify.add_argument(
        "--require", metavar="N", type=float, help="the pass mark in digits; default 2"
    )
    verify.add_argument(
        "--columns",
        metavar="NAMES",
        help="such as x,eta; _ leaves a column out; VARIABLE=NAME picks an array",
    )
    verify.add_argument(
        "--strict", action="store_true", help="pass no file that has a number which was not used"
    )
    verify.add_argument(
        "--no-hints", action="store_true", help="give the verdict alone, and look for no cause"
    )
    verify.add_argument(
        "--plot", metavar="FILE", help="draw the error, the drift, or the errors of several files"
    )
    gold = _command(commands, "gold", "write test data", digits="200, for decimal")
    _output(gold, "a .json, .csv or .h file; with --suite, a folder", required=True)
    gold.add_argument(
        "--type",
        choices=("decimal", "binary32", "binary64", "binary128"),
        default="decimal",
        help="a binary type rounds each value correctly to it; default decimal",
    )
    gold.add_argument(
        "--data",
        metavar="NAMES",
        help="some of scalars,profile,conformal,spectrum,flow,surface,kinematics; CSV holds one",
    )
    gold.add_argument(
        "--points", metavar="N", type=int, default=64, help="points in a profile; default 64"
    )
    gold.add_argument(
        "--times",
        metavar="TIMES",
        action=Once,
        help="of the tables surface and kinematics: A,B,C or FIRST:LAST:COUNT",
    )
    gold.add_argument(
        "--span",
        metavar="L",
        action=Once,
        help="of a solitary wave's even grid; default where the wave is above the last digit",
    )
    gold.add_argument(
        "--prove", action="store_true", help="prove every value that can be, and say so in the file"
    )
    gold.add_argument(
        "--certificate",
        metavar="FILE",
        action=Once,
        help="with --prove: write the certificate too; with --suite, a folder for them",
    )
    gold.add_argument("--prefix", default="stokes_gold", help="of the names in a C header")
    gold.add_argument(
        "--suite",
        nargs="?",
        const="json",
        choices=("json", "csv", "h"),
        help="write twelve graded waves in deep water",
    )
    gold.add_argument(
        "--finite-depth", action="store_true", help="with --suite: nine waves over a bed instead"
    )


def _places(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--x",
        nargs="+",
        action="extend",
        default=[],
        help="the surface and its potential at these x",
    )
    command.add_argument(
        "--point",
        nargs=2,
        action="append",
        default=[],
        metavar=("X", "Y"),
        help="the flow at this point; repeatable",
    )


def _proof_commands(commands: Any) -> None:
    prove = _command(
        commands, "prove", "prove that a wave exists, and enclose its scalars and its flow"
    )
    _output(prove, "write the certificate", name="CERTIFICATE")
    check = _command(commands, "check", "check the certificate of a proof", wave=False, digits="20")
    check.add_argument("certificate", help="the file; - is standard input")
    check.add_argument(
        "--gold", metavar="FILE", action=Once, help="hold this gold file against the certificate"
    )
    for command in (prove, check):
        _places(command)
        command.add_argument("--t", action=Once, help="the time of --x and --point; default 0")


def _family_commands(commands: Any) -> None:
    sweep = _command(commands, "sweep", "solve many waves; a second run resumes", wave=False)
    _wave_options(sweep, many=True)
    _output(sweep, "the folder", required=True, name="DIR")
    sweep.add_argument(
        "--jobs",
        metavar="N",
        type=int,
        help="how many waves to solve at once; default one for each core",
    )
    sweep.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler (needs the extra [cluster])"
    )
    extrema = _command(
        commands, "extrema", "find the extrema of the speed or the energy", wave=False
    )
    extrema.add_argument(
        "--of", choices=("speed", "energy"), default="speed", help="whose extrema; default speed"
    )
    extrema.add_argument(
        "--count",
        metavar="N",
        type=int,
        default=2,
        help="how many, from the lowest wave; default 2",
    )
    _depth(extrema)
    limit = _command(commands, "limit", "extrapolate to the highest wave", wave=False, digits="30")
    _depth(limit, "mean depth: in your units beside --length or --period, else kd; default inf")
    limit.add_argument("--length", metavar="L", action=Once, help="wavelength")
    limit.add_argument("--period", metavar="T", action=Once, help="wave period")
    _gravity(limit, "--length or --period, or --solitary and --depth")
    limit.add_argument(
        "--solitary",
        action="store_true",
        help="the highest solitary wave: H/d and c/√(gd), and with --depth in your units too",
    )
    limit.add_argument(
        "--resume",
        metavar="FILE",
        action=Once,
        help="keep each finished wave in this file, and go on from those that it holds",
    )
    tables = _command(
        commands, "tables", "list the shipped tables, or print one", wave=False, digits=None
    )
    tables.add_argument("name", nargs="?", help="the table to print")
    _output(tables, "copy the table to a file")
    tables.add_argument(
        "--make", metavar="DIR", help="compute the tables again into a folder; 25 minutes or more"
    )


def parser(command: str | None = None) -> Parser:
    """The parser of `stokes-ref`. To start faster, it is built only as far as `command`."""
    top = Parser(
        prog="stokes-ref",
        description="Stokes waves at any depth, to any number of digits.",
        epilog="Exit status: 0 done; 1 a file did not pass; 2 bad input; 3 accuracy not reached.",
    )
    top.add_argument("--version", action="version", version=f"stokes-ref {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for add in (
        _wave_commands,
        _cut_commands,
        _checking_commands,
        _proof_commands,
        _family_commands,
    ):
        add(commands)
        if command in commands.choices:
            break
    return top
