"""The limiting wave at any depth, interpolated. It checks input, and is never a result.

Each row holds kd, and then H/t, Ū²/t and ⟨y⟩/t² of the limiting wave, where t = tanh kd. The rows
lie near the Chebyshev points in ln t, and one polynomial through them all is good to about 1e-14.
Longer waves need no rows, since they are all one solitary wave.
`python -m validation.landmarks` makes them again.
"""

from __future__ import annotations

from functools import cache

import gmpy2
from gmpy2 import mpfr, mpq

from ...numerics.linear import divided_differences, newton_form
from ...numerics.precision import precision
from ..bounds import BOUND_BITS
from ..water import LimitingWave

ROWS = (
    ("0.05", "0.82121303916545907", "1.6084126187942953", "-0.097116531033694557"),
    ("0.0503", "0.82114747631720961", "1.6080842762095922", "-0.097088127245538558"),
    ("0.0512", "0.82095123170669484", "1.6071005957325428", "-0.097003057001949429"),
    ("0.0526", "0.82064728431569492", "1.6055744352059485", "-0.096871145236469450"),
    ("0.0547", "0.82019437476502085", "1.6032943156918742", "-0.096674231712471543"),
    ("0.0576", "0.81957485199970292", "1.6001634881094140", "-0.096404174554747657"),
    ("0.0611", "0.81883626787604041", "1.5964123951363383", "-0.096081111062821865"),
    ("0.0656", "0.81790123763993646", "1.5916333894541268", "-0.095670305661396179"),
    ("0.0711", "0.81678055906946831", "1.5858586773103887", "-0.095175092774235280"),
    ("0.0776", "0.81548728152499600", "1.5791268993679559", "-0.094599453599529060"),
    ("0.0855", "0.81396049588349317", "1.5710787000261391", "-0.093913594202834749"),
    ("0.0949", "0.81220752775346278", "1.5616899089417123", "-0.093116756597992754"),
    ("0.106", "0.81022557846502720", "1.5508602108069856", "-0.092202050989708257"),
    ("0.119", "0.80802384309720275", "1.5385222488917619", "-0.091165815696712851"),
    ("0.135", "0.80548791433337366", "1.5238341810237852", "-0.089940491707757759"),
    ("0.153", "0.80285981879632709", "1.5079441723924092", "-0.088625267603907170"),
    ("0.174", "0.80008770393210346", "1.4902219735831382", "-0.087171432923886012"),
    ("0.199", "0.79718956053301900", "1.4702198013275404", "-0.085547580901122157"),
    ("0.227", "0.79444671076883835", "1.4491603550877565", "-0.083858086295954333"),
    ("0.26", "0.79187179858597631", "1.4260571559755335", "-0.082029424024904761"),
    ("0.298", "0.78974795398585227", "1.4016040201073734", "-0.080123456835445347"),
    ("0.342", "0.78834222259138006", "1.3759499216317443", "-0.078158150026039860"),
    ("0.392", "0.78799046672960903", "1.3499674278807450", "-0.076205153502176045"),
    ("0.449", "0.78898871719661110", "1.3240631734091010", "-0.074296887094732507"),
    ("0.514", "0.79160168509272909", "1.2988243314268948", "-0.072474989590654712"),
    ("0.587", "0.79592819785336062", "1.2752595292811536", "-0.070804806908600710"),
    ("0.671", "0.80210366939965435", "1.2534947930145105", "-0.069282460379653936"),
    ("0.766", "0.80991253229059776", "1.2346067523081684", "-0.067965971350156340"),
    ("0.876", "0.81927184828060733", "1.2187819721091422", "-0.066848781658603146"),
    ("1", "0.82950293500374590", "1.2068144205995603", "-0.065970616729464736"),
    ("1.15", "0.84075655540659415", "1.1981427472397989", "-0.065279392828485666"),
    ("1.33", "0.85215655056502154", "1.1929843393100361", "-0.064791019641671272"),
    ("1.55", "0.86290234042862747", "1.1907940817853589", "-0.064481136002568746"),
    ("1.83", "0.87224850411063667", "1.1906572749079155", "-0.064308566827447285"),
    ("2.24", "0.87987668194969436", "1.1916094769920810", "-0.064225022705823885"),
    ("2.93", "0.88466550228656738", "1.1926501321488246", "-0.064196169940623817"),
    ("inf", "0.88632800992229737", "1.1930866273656947", "-0.064190136770001417"),
)


@cache
def _polynomials() -> tuple[list[mpfr], list[list[mpfr]]]:
    with precision(2 * BOUND_BITS):  # Newton's form cancels on points in this order
        depths, *columns = ([mpfr(text) for text in column] for column in zip(*ROWS))
        nodes = [gmpy2.log(gmpy2.tanh(depth)) for depth in depths]
        return nodes, [divided_differences(nodes, column) for column in columns]


def lengthened(d: mpfr, still: mpfr, D: mpfr, new_d: mpfr) -> tuple[mpfr, mpfr]:
    """The depth s under the trough, and D, when a solitary wave is put on the mean depth `new_d`.

    Its mass (d − s)/s² and its circulation (1 − s/D)/s stay as they are.
    """
    s = 2 * new_d / (1 + gmpy2.sqrt(1 + 4 * new_d * (d - still) / still**2))
    return s, 1 / (1 / s - 1 / still + 1 / D)


def _solitary(depth: mpfr) -> LimitingWave:
    """The limiting wave under the first row's kd: that row's solitary wave, to 1e-20.

    Over the trough c² = 2H, and the flux ŪD is cs.
    """
    d = mpfr(ROWS[0][0])
    height, square, mean_y = _interpolated(d)
    still = (d + mean_y) * gmpy2.sqrt(square / (2 * height))
    s, D = lengthened(d, still, d + mean_y, depth)
    height *= s / still
    return LimitingWave(height, 2 * height * (s / D) ** 2, D - depth)


def _interpolated(depth: mpfr) -> LimitingWave:
    nodes, polynomials = _polynomials()
    t = gmpy2.tanh(depth)
    height, square, mean_y = (newton_form(nodes, p, gmpy2.log(t)) for p in polynomials)
    return LimitingWave(height * t, square * t, mean_y * t * t)


def limiting_wave(depth: mpq) -> LimitingWave:
    """The limiting wave at this kd."""
    with precision(BOUND_BITS):
        return (_solitary if depth < mpfr(ROWS[0][0]) else _interpolated)(mpfr(depth))
