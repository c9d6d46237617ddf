"""Which of a header's numbers choose the wave, and how far each may have been rounded.

Where several could, the one with the fewest digits is the one that its author chose.
"""

from __future__ import annotations

from collections.abc import Iterable

from gmpy2 import mpq

from ..formats.command import CURRENTS
from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from ..numerics.text import significant_digits
from ..readers.header import Claim
from .statement import Statement

ROUNDED_DIGITS = 3  # a number of fewer digits is a choice, and so is a whole one
SPEEDS = ("crest_speed", "speed")  # they choose a wave only in units of g and k
RATIOS = ("steepness", "ka", "kd", "length_over_depth")  # they need a length, not a period
SHAPES = ("height", "steepness", "ka", "height_over_depth", *SPEEDS)


def leeway(claim: Claim) -> mpq:
    """How far a number that chooses the wave may be from the one that was meant."""
    is_exact = claim.is_whole or claim.number.digits < ROUNDED_DIGITS
    return mpq(0) if is_exact else claim.last_place / 2


def ranges_of(claims: Iterable[Claim]) -> dict[str, tuple[mpq, mpq]]:
    """The least and the most that each rounded one of these numbers could stand for."""
    rounded = ((c.role or "", c.number.value, leeway(c)) for c in claims if leeway(c))
    return {role: (value - gap, value + gap) for role, value, gap in rounded}


def is_two_pi(claim: Claim | None) -> bool:
    """Whether a stated wavelength is 2π to its last digit."""
    if claim is None or claim.metres or not leeway(claim):
        return False
    with precision(bits_for(claim.number.digits) + AMPLE_BITS):
        return bool(abs(claim.number.value - 2 * pi()) < 2 * leeway(claim))


def _shortest(claims: dict[str, Claim], *roles: str) -> list[str]:
    """Those of the roles that are stated with the fewest digits. Only a current may be negative."""
    usable = (claims[role] for role in roles if role in claims)
    signed = (claim for claim in usable if claim.role in CURRENTS or claim.number.value > 0)
    lengths = {c.role or "": significant_digits(c.number.value / c.factor) for c in signed}
    return [role for role, length in lengths.items() if length == min(lengths.values())]


def water_choosers(claims: dict[str, Claim], stated: Statement, is_deep: bool) -> list[str]:
    """The roles that give g, the depth and the current, where nothing else does.

    `is_deep` says that an option made the depth infinite.
    """
    if stated.options and stated.scaled_by:  # the header's numbers are in other units
        return []
    has = {*stated.numbers, *stated.options, *["depth"] * is_deep}
    groups = (("gravity",), ("depth",), () if stated.is_solitary else CURRENTS)
    return [r for group in groups if not has & set(group) for r in _shortest(claims, *group)[:1]]


def header_ways(claims: dict[str, Claim], stated: Statement, is_deep: bool) -> list[list[str]]:
    """The roles that choose the wave or a part of it. There are two ways if two sizes tie."""
    water = water_choosers(claims, stated, is_deep)
    if stated.is_solitary:
        return [water + _shortest(claims, "height", "height_over_depth")[: not stated.options]]
    is_scaled = stated.scaled_by == "wavenumber" or is_two_pi(claims.get("length"))
    if stated.options:  # a wave with no units takes the header's
        has_units = is_scaled or stated.scaled_by or "height" in stated.options
        return [water + ([] if has_units else _shortest(claims, "length"))]
    if is_scaled and _shortest(claims, "length_over_depth", "depth")[:1] != ["depth"]:
        water = [role for role in water if role != "depth"]
    has_depth = "depth" in (*stated.numbers, *water)
    heights = _shortest(claims, "height", *["height_over_depth"] * has_depth)
    takes_period = heights or not _shortest(claims, "steepness", "ka", "height_over_depth")
    sizes = [*["period"] * bool(takes_period), "length", *["length_over_depth"] * has_depth]
    bed = [] if has_depth or is_deep else _shortest(claims, "kd", "length_over_depth")[:1]
    ways = [[size, *water, *bed * (size != "period")] for size in _shortest(claims, *sizes)]
    ways = ways if ways and not is_scaled else [water + bed]
    return [_shape(claims, stated, way) + way for way in ways]


def _shape(claims: dict[str, Claim], stated: Statement, way: list[str]) -> list[str]:
    """The role that gives the wave's height, if one does beside these others."""
    others = stated.changed({role: claims[role].number.value for role in way})
    has = {name for name, value in others.numbers.items() if value}
    has_bed = bool(has & {"depth", "kd", "length_over_depth"})
    roles = ["height", *["steepness", "ka"] * ("period" not in has)]
    roles += ["height_over_depth"] * has_bed
    if others.gravity == 1 and not has & {"length", "period"} and stated.scaled_by != "depth":
        roles += ["crest_speed", *["speed"] * (not has_bed and not has & set(CURRENTS))]
    return _shortest(claims, *roles)[:1]
