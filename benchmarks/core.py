"""The library against its peers, uncached, on one core: `python -m benchmarks.core`."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import math
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from timeit import timeit
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core.support.arrays import FloatArray

from . import peers
from .report import compare, seconds, show

Y = np.linspace(-20, 20, 2001)
CASES = {"A": (5, 1, 1 / 24), "B+": (5, 4.9, 0.25), "B−": (5, 5.1, 0.25), "C": (0.6, 4, 0.25)}


def mode(k: float, beta: float, q0_squared: float, y: FloatArray = Y, **more: Any) -> uaa.Mode:
    return uaa.solve(uaa.PoschlTeller(beta**2 + q0_squared), k, y, q0_squared, **more)


def by_uaa(*case: float, **more: Any) -> Callable[[], Any]:
    return lambda: mode(case[0], case[1], case[2], **more).uaa


def all_three(k: float, beta: float, q0_squared: float, y: FloatArray = Y) -> Any:
    solved = mode(k, beta, q0_squared, y)
    return solved.uaa, solved.exact, solved.numerical


def weber() -> None:
    """On the points that case A needs. mpmath takes half a minute, so it runs once."""
    x = 2**0.5 * mode(*CASES["A"]).zeta
    x = np.concatenate([x, -x])
    (ours,) = seconds(lambda: uaa.weber_w(-4, x), rounds=300)
    theirs = timeit(lambda: peers.mpmath_w(-4, x), number=1)
    detail = f"{theirs:.3g} s / {1e3 * ours:.3g} ms"
    show("mpmath.pcfw / weber_w, 4,002 points", theirs / ours, "×", least=15_000, detail=detail)


def modes() -> None:
    for name, (k, beta, q0_squared) in CASES.items():
        case = k, beta, q0_squared
        dop853 = partial(peers.dop853_mode, beta**2 + q0_squared, k, Y)
        at_five = k == 5
        compare(f"{name}: DOP853 / mode.uaa", dop853, by_uaa(*case), least=30 if at_five else None)
        if k > beta:
            riccati = partial(peers.riccati_mode, beta**2 + q0_squared, k, Y)
            try:
                compare(f"{name}: riccati / mode.uaa", riccati, by_uaa(*case), least=6)
            except np.linalg.LinAlgError:  # its interpolation is singular with some CPUs' LAPACK
                print(f"{name}: riccati fails on this machine")
        three = partial(all_three, *case)
        compare(
            f"{name}: DOP853 / all three solutions", dop853, three, least=5 if at_five else None
        )
        compare(f"{name}: order 3 / order 1", by_uaa(*case, order=3), by_uaa(*case), most=5)
        compare(f"{name}: DOP853 / 8 sweeps", dop853, by_uaa(*case, sweeps=8), least=4)
    fast = partial(peers.riccati_mode, 1 + 1 / 24, 500, Y)
    compare("k = 500: riccati / mode.uaa", fast, by_uaa(500, 1, 1 / 24), least=1)
    compare("mode.uaa: k = 500 / k = 5", by_uaa(500, 1, 1 / 24), by_uaa(*CASES["A"]), most=2)
    compare(
        "order 3: k = 500 / k = 5",
        by_uaa(500, 1, 0.25, order=3),
        by_uaa(5, 1, 0.25, order=3),
        most=2,
    )


def general_potentials() -> None:
    makers: dict[str, tuple[Callable[[], Any], float]] = {
        "Formula": (lambda: uaa.Formula("h*sech(y)^2*(1 + 0.3*tanh(y))", h=1), 5),
        "DressedMetric": (lambda: uaa.DressedMetric(1), 1),
        "ReggeWheeler": (lambda: uaa.ReggeWheeler(2), 0.4),
        "Zerilli": (lambda: uaa.Zerilli(2), 0.3),
    }
    for name, (make, k) in makers.items():
        general = partial(lambda make, k: uaa.solve(make(), k, Y).uaa, make, k)
        compare(f"mode.uaa: {name} / Pöschl–Teller", general, by_uaa(*CASES["A"]), most=5)


def _spectrum(
    name: str, ours: Callable[[], FloatArray], theirs: Callable[[float], Any], least: float = 20
) -> None:
    """DOP853 gets the loosest tolerance at which it comes within 1e-9 of our values."""
    for tolerance in (1e-9, 1e-10, 1e-11, 1e-12, 1e-13):
        error = np.abs(theirs(tolerance) / ours() - 1).max()
        if error < 1e-9:
            break
    label = f"{name}: DOP853 at {tolerance:g} / scatter"
    compare(label, lambda: theirs(tolerance), ours, least=least, rounds=3)


def spectra() -> None:
    k, omega = np.geomspace(0.03, 3, 100), np.linspace(0.05, 1, 100)
    _spectrum(
        "100-point bounce",
        lambda: uaa.scatter(uaa.DressedMetric(1), k, "numerical").particle_number,
        peers.dop853_scattering(uaa.DressedMetric(1), k),
    )
    _spectrum(
        "The same by converged UAA",
        lambda: uaa.scatter(uaa.DressedMetric(1), k, tolerance=1e-9).particle_number,
        peers.dop853_scattering(uaa.DressedMetric(1), k),
        least=3,
    )
    ratio = peers.dop853_scattering(uaa.ReggeWheeler(2), omega)
    _spectrum(
        "100-point greybody",
        lambda: uaa.scatter(uaa.ReggeWheeler(2), omega, "numerical").transmission,
        lambda tolerance: 1 / (1 + ratio(tolerance)),
    )


def levels() -> None:
    from pyslise import Pyslise

    def peer() -> Any:
        well = Pyslise(lambda y: 25 * (y * y - 1) ** 2, -4, 4, tolerance=1e-10)
        return well.eigenvaluesByIndex(0, 10, (0, 1))

    for method, most in (("numerical", 3), ("uaa", 12)):
        ours = partial(
            lambda method: uaa.bound_states(
                uaa.Formula("25*(y^2 - 1)^2"), 10, method, tolerance=1e-10
            ),
            method,
        )
        compare(f"Ten levels of a double well: {method} / pyslise", ours, peer, most=most)
    lattice = uaa.Formula("10*cos(2*y)")
    many, few = (
        partial(lambda y: uaa.solve(lattice, 3, y).uaa, np.linspace(-reach, reach, 2001))
        for reach in (80, 8)
    )
    compare("Ten times the turning points: time", many, few, most=10)


def walls() -> None:
    from pyslise import Pyslise

    def coffey_evans(x: float) -> float:
        return 900 * math.sin(2 * x) ** 2 - 60 * math.cos(2 * x)

    problems: dict[str, tuple[str, Callable[[float], float], tuple[float, float]]] = {
        "Paine": ("exp(x)", math.exp, (0, math.pi)),
        "Coffey–Evans": ("900*sin(2*x)^2 - 60*cos(2*x)", coffey_evans, (-math.pi / 2, math.pi / 2)),
    }

    def ours(name: str, method: str) -> uaa.BoundStates:
        text, _, between = problems[name]
        return uaa.bound_states(uaa.Formula(text), 10, method, tolerance=1e-10, between=between)

    def peer(name: str) -> Any:
        _, function, between = problems[name]
        return Pyslise(function, *between, tolerance=1e-10).eigenvaluesByIndex(0, 10, (0, 1))

    for name, (method, most) in product(problems, (("numerical", 3), ("uaa", None))):
        what = f"Ten levels between walls, {name}: {method} / pyslise"
        compare(what, partial(ours, name, method), partial(peer, name), most=most)


def tables() -> None:
    """A Morse curve like that of H₂, with a steep wall and a last row far out."""
    text, units = "0.17*(1 - exp(1.03*(1.4 - y)))^2 - 1.17", uaa.Units("bohr", "hartree", 0.5039)
    y = np.append(np.linspace(0.2, 10, 99), 30)

    def five_levels(make: Callable[[], uaa.Potential], method: str) -> uaa.BoundStates:
        return uaa.bound_states(make(), 5, method, units=units)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "morse.dat")
        np.savetxt(path, np.column_stack([y, uaa.Formula(text)(y)]))
        for method in ("numerical", "uaa"):
            compare(
                f"Five levels, {method}: a file of 100 rows / its formula",
                partial(five_levels, partial(uaa.Table.read, path), method),
                partial(five_levels, partial(uaa.Formula, text), method),
                most=5,
            )


def overtones() -> None:
    scripts = (
        "from qnm.schwarzschild.overtonesequence import SchwOvertoneSeq\n"
        "def run(): SchwOvertoneSeq(s=-2, l=2, n_max=3).find_sequence()\n",
        "import uaa_core as uaa\ndef run(): uaa.quasinormal_modes(uaa.ReggeWheeler(2), range(4))\n",
    )
    fresh = [
        partial(subprocess.run, [sys.executable, "-c", text + "run()"], check=True)
        for text in scripts
    ]
    compare("Four overtones, in a new process: qnm / UAA", fresh[0], fresh[1], least=1, rounds=3)

    from qnm.schwarzschild.overtonesequence import SchwOvertoneSeq

    compare(
        "Four overtones, once qnm is compiled: qnm / UAA",
        lambda: SchwOvertoneSeq(s=-2, l=2, n_max=3).find_sequence(),
        lambda: uaa.quasinormal_modes(uaa.ReggeWheeler(2), range(4)),
        least=1,
    )


def any_metric() -> None:
    """Each run starts from the text of the metric, but for the line that says otherwise."""
    from qnm.schwarzschild.overtonesequence import SchwOvertoneSeq

    def hole() -> uaa.Potential:
        return uaa.Metric("1 - 2/r").potential(formula="(1 - 2/r)*(6/r^2 - 6/r^3)")

    def by_qnm() -> None:
        SchwOvertoneSeq(s=-2, l=2, n_max=3).find_sequence()

    def numerical() -> uaa.QuasinormalModes:
        return uaa.quasinormal_modes(hole(), range(4), "numerical")

    surveyed = partial(uaa.quasinormal_modes, hole(), range(4), "numerical")
    compare("Four overtones of a metric: numerical / qnm", numerical, by_qnm, most=6)
    compare("The same, with the potential at hand: numerical / qnm", surveyed, by_qnm, most=10)
    compare(
        "Four overtones of a metric: converged UAA / numerical",
        lambda: uaa.quasinormal_modes(hole(), range(4), tolerance=1e-10),
        numerical,
        most=10,
    )


def hawking() -> None:
    """Ours starts from the metric's text. DOP853 gets the loosest tolerance that gives 1e-6."""
    omega = np.linspace(0.01, 0.8, 40)

    def ours(omega: FloatArray | None) -> uaa.Radiation:
        return uaa.radiation(uaa.Metric("1 - 2/r"), "scalar", omega)

    peer, sums = peers.dop853_greybody_sum(omega), ours(omega).cross_section * omega**2 / np.pi
    tolerance = next(
        each for each in (1e-5, 3e-6, 1e-6, 1e-7) if np.abs(peer(each) / sums - 1).max() < 1e-6
    )
    what = f"Hawking's spectrum at 40 ω: DOP853 at {tolerance:g} / radiation"
    compare(what, partial(peer, tolerance), lambda: ours(omega).spectrum, least=20, rounds=5)
    (taken,) = seconds(lambda: ours(None).power, rounds=5)
    show("The whole spectrum and its power", 1e3 * taken, "ms")


def primordial() -> None:
    """Each run evolves its background. DOP853 is timed on a sample of the 200 modes."""
    from . import spectrum_peers

    text = f"{spectrum_peers.MASS}^2*phi^2/2"

    def classical(count: int = 200) -> uaa.PrimordialSpectrum:
        k = np.geomspace(1e2, 1e7, count)
        return uaa.primordial_spectrum(uaa.Inflation(text, 3.5), k, tolerance=1e-8)

    k = np.geomspace(1e-3, 5, 200)

    def quantum() -> uaa.PrimordialSpectrum:
        return uaa.primordial_spectrum(uaa.LoopCosmology(text, 1.2), k, tolerance=1e-8)

    peer = partial(spectrum_peers.primpy_spectra, 3.5, 200)
    compare("200 modes in GR: primpy / UAA", peer, classical, least=20, rounds=5)
    (through_bounce,) = seconds(quantum, rounds=5)
    theirs = 20 * timeit(
        lambda: [spectrum_peers.dop853_bounce_mode(1.2, one) for one in k[10::20]], number=1
    )
    detail = f"{theirs:.3g} s / {through_bounce:.3g} s"
    show("200 modes in LQC: DOP853 / UAA", theirs / through_bounce, "×", least=50, detail=detail)
    _tenfold("modes", partial(classical, 2000), classical)


def start_up() -> None:
    def process(*words: str) -> Callable[[], Any]:
        return partial(subprocess.run, words, check=True, capture_output=True)

    numpy = process(sys.executable, "-c", "import numpy")
    for flag in ("--version", "--help"):
        command = process(str(Path(sys.executable).with_name("uaa")), flag)
        compare(f"uaa {flag} / importing NumPy", command, numpy, most=3, rounds=5)


def error_map() -> None:
    axis = np.geomspace(0.05, 50, 40)
    (taken,) = seconds(lambda: uaa.error_map(axis, axis), rounds=1)
    show("40 × 40 first-order map", taken, "s", most=10)


def _tenfold(what: str, many: Callable[[], Any], few: Callable[[], Any]) -> None:
    compare(f"Ten times the {what}: time", many, few, most=10)
    peaks = []
    for run in (many, few):
        tracemalloc.start()
        run()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    show(f"Ten times the {what}: memory", peaks[0] / peaks[1], "×", most=10)


def scaling() -> None:
    many, few = (partial(all_three, *CASES["B−"], np.linspace(-20, 20, n)) for n in (20_010, 2001))
    _tenfold("points", many, few)


if __name__ == "__main__":
    PARTS = (
        weber,
        modes,
        general_potentials,
        spectra,
        levels,
        walls,
        tables,
        overtones,
        any_metric,
        hawking,
        primordial,
        start_up,
        error_map,
        scaling,
    )
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
