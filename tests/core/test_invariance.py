"""An answer survives a change of scale, origin, direction or coordinate, and of what else is asked.

Each case is solved twice, as it is and disguised, and the two must agree within their estimates. No
case here lies outside a stated limit, so none may be refused.
"""

from dataclasses import dataclass

import numpy as np
import pytest

import uaa_core as uaa

from .truth import log_uniform, rounds

CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-10}]
MARGIN = 3  # an estimate may be a third of the error

pytestmark = pytest.mark.filterwarnings("ignore:This potential binds only")


@dataclass(frozen=True)
class Disguise:
    """V(y) becomes (V(Y) + lift)/scale², with Y = sign·y/scale − shift."""

    scale: float = 1.0
    shift: float = 0.0
    sign: int = 1
    lift: float = 0.0

    @staticmethod
    def random(chance, **fixed):
        drawn = {
            "scale": log_uniform(chance, 1e-9, 1e9),
            "shift": float(chance.choice([0, chance.uniform(-3, 3), chance.uniform(-200, 200)])),
            "sign": int(chance.choice([-1, 1])),
            "lift": float(chance.choice([0, chance.uniform(-1, 1) * log_uniform(chance, 1, 1e3)])),
        }
        return Disguise(**drawn | fixed)

    def of(self, text):
        moved = text.replace("Y", f"({self.sign}*y/{self.scale!r} - {self.shift!r})")
        return uaa.Formula(f"({moved} + {self.lift!r})/{self.scale**2!r}")

    def y(self, plain):
        return self.sign * self.scale * (plain + self.shift)

    def k(self, plain):
        return np.sqrt(plain**2 + self.lift) / self.scale


def filled(chance, shapes, seed):
    """One of the shapes in turn, with a height h and a second number b."""
    height, other = log_uniform(chance, 2, 60), chance.uniform(0.1, 0.9)
    return shapes[seed % len(shapes)].format(h=f"{height:.4g}", b=f"{other:.3g}")


def agree(one, other, *estimates):
    return (np.abs(one - other) <= MARGIN * sum(estimates)).all()


WELLS = [
    "{h}*Y^2",
    "{h}*(Y^2 - 1)^2 + {b}*Y",
    "-{h}*sech(Y)^2",
    "-{h}*exp(-Y^2)*(1 + {b}*tanh(Y))",
    "{h}*(1 - exp(-{b}*Y))^2",
    "{b}*Y^2 + 4*cos(2.68*Y)",
    "-{h}/(1 + Y^2)",
    "({b} - 0.35)*sec(Y)^2 + {h}*sin(Y)",
]
BESIDE_A_POLE = [
    "-{h}/Y",
    "-{h}/Y - 0.25/Y^2",
    "{h}/Y^2 - {b}/Y",
    "-{h}/(exp({b}*Y) - 1)",
    "-{h}*exp(-{b}*Y)/Y",
    "{h}*Y^2 + {b}/Y^2",
    "40*{h}*(Y^-12 - Y^-6)",
]
BARRIERS = [
    "{h}*sech(Y)^2",
    "{h}*exp(-Y^2)",
    "{h}*sech(Y)^2*(1 + {b}*tanh(Y))",
    "{h}/(1 + Y^2)^2",
    "{h}*sech(Y)^2 + {b}*(1 + tanh(Y))",
]
SCATTERERS = [*BARRIERS, "-{h}*exp(-Y^2)", "{h}*(sech(Y - 2)^2 + {b}*sech(Y + 2)^2)"]


@pytest.mark.parametrize("seed", range(rounds(30)))
@pytest.mark.long(after=12)
def test_levels(seed):
    chance = np.random.default_rng(seed)
    text = filled(chance, WELLS + BESIDE_A_POLE, seed)
    fixed = {}
    if seed % 15 >= len(WELLS):  # the side y > 0 of a pole at 0 is the one that is meant
        fixed = {"shift": 0.0, "sign": 1}
    elif "sec(" in text:  # and of many poles, the two about y = 0
        fixed = {"shift": chance.uniform(-1, 1)}
    disguise, how = Disguise.random(chance, **fixed), CONVERGED[seed % 2]
    plain = uaa.bound_states(Disguise().of(text), 5, **how)
    count = int(chance.integers(1, len(plain.energy) + 1))
    other = uaa.bound_states(disguise.of(text), count, **how)
    energy, error = disguise.scale**2 * np.array([other.energy, other.error_estimate])
    assert len(energy) == count
    assert agree(energy - disguise.lift, plain.energy[:count], error, plain.error_estimate[:count])


@pytest.mark.parametrize("seed", range(rounds(14)))
def test_scattering(seed):
    chance = np.random.default_rng(seed)
    text, how = filled(chance, SCATTERERS, seed), [{"method": "numerical"}, {"tolerance": 1e-8}]
    k, disguise = chance.uniform(1.5, 7, 4), Disguise.random(chance, lift=chance.uniform(-2, 9))
    plain = uaa.scatter(Disguise().of(text), k, **how[seed % 2])
    other = uaa.scatter(disguise.of(text), disguise.k(k[1:3]), **how[seed % 2])
    estimates = plain.error_estimate[1:3], other.error_estimate
    assert agree(np.log(plain.transmission[1:3]), np.log(other.transmission), *estimates)
    assert agree(plain.log_particle_number[1:3], other.log_particle_number, *estimates)


@pytest.mark.parametrize("seed", range(rounds(14)))
def test_modes(seed):
    chance = np.random.default_rng(seed)
    text, k = filled(chance, SCATTERERS, seed), chance.uniform(1.5, 7)
    disguise, y = Disguise.random(chance, lift=chance.uniform(-2, 9)), np.linspace(-6, 6, 41)
    plain = uaa.solve(Disguise().of(text), k, y, start=6, initial=(1, -1j), tolerance=1e-10)
    part = slice(None, None, 4 * disguise.sign)
    other = uaa.solve(
        disguise.of(text),
        disguise.k(k),
        disguise.y(y)[part],
        start=disguise.y(6),
        initial=(1, -1j * disguise.sign / disguise.scale),
        tolerance=1e-10,
    )
    size = np.abs(plain.numerical).max()
    assert np.abs(other.numerical - plain.numerical[part]).max() < 2e-9 * size
    bounds = other.error_bound + plain.error_bound[part] + 1e-11 * size  # y itself is rounded
    assert (np.abs(other.uaa - plain.uaa[part]) <= bounds).all()


@pytest.mark.parametrize("seed", range(rounds(10)))
def test_frequencies_of_a_formula(seed):
    """A constant added to V adds to ω²."""
    chance = np.random.default_rng(seed)
    text = filled(chance, BARRIERS, seed).replace("*", "*3*", 1)
    disguise, how = Disguise.random(chance, lift=chance.uniform(0, 0.5)), CONVERGED[seed % 2]
    plain = uaa.quasinormal_modes(Disguise().of(text), range(2), **how)
    n = int(chance.integers(2))
    other = uaa.quasinormal_modes(disguise.of(text), n, **how)
    estimates = plain.error_estimate[n] / disguise.scale, other.error_estimate
    assert agree(disguise.k(plain.frequency[n]), other.frequency, *estimates)


METRICS = [
    "1 - 2/R + {b}/R^2",
    "1 - 2/R - 0.035*{b}*R^2",
    "1 - 2*R^2/(R^3 + {b})",
    "1 - 2/R + {b}/R^4",
    "1 - 2/R - 0.1*{b}*R",
]


@pytest.mark.parametrize("seed", range(rounds(10)))
@pytest.mark.long(after=3)
def test_black_holes(seed):
    """The mass is rescaled, and the radius R = r + a is shifted."""
    chance = np.random.default_rng(seed)
    f, ell = filled(chance, METRICS, seed), int(chance.integers(2, 7))
    mass, shift = log_uniform(chance, 1e-7, 1e7), chance.uniform(-1, 1)
    plain = uaa.Metric(f.replace("R", "r")).potential("electromagnetic", ell)
    radius = f"(r/M + {shift!r})"
    moved = f.replace("R", radius)
    other = uaa.Metric(moved, M=mass).potential(
        formula=f"({moved})*{ell * (ell + 1)}/(M*{radius})^2"
    )
    how, asked = CONVERGED[seed % 2], sorted(chance.choice(3, 2, replace=False).tolist())
    whole, part = (
        uaa.quasinormal_modes(*each, **how) for each in ((plain, range(3)), (other, asked))
    )
    estimates = whole.error_estimate[asked], mass * part.error_estimate
    assert agree(whole.frequency[asked], mass * part.frequency, *estimates)
    k = 0.9 * whole.frequency[0].real
    one, two = (uaa.scatter(*each, tolerance=1e-8) for each in ((plain, k), (other, k / mass)))
    assert agree(
        one.log_particle_number, two.log_particle_number, one.error_estimate, two.error_estimate
    )


@pytest.mark.parametrize("seed", sorted({*range(rounds(5)), 24, 94}))  # those two are broad
def test_ringdown(seed):
    chance = np.random.default_rng(seed)
    text, disguise = filled(chance, BARRIERS, seed), Disguise.random(chance, lift=0.0)
    signals = []
    for each in (Disguise(), disguise):
        times = {"spread": 0.4 * each.scale, "duration": 8 * each.scale}
        signals.append(uaa.ringdown(each.of(text), centre=each.y(0.5), observer=each.y(3), **times))
    # The two have their own steps in time, and share the last.
    assert agree(*(each.signal[-1] for each in signals), *(each.error_estimate for each in signals))


INFLATONS = ["P^2", "(1 - exp(-(3.5 + {b})*P))^2", "P^2*(1 + 0.002*{b}*tanh((P - 1.6)/0.02))"]


@pytest.mark.parametrize("seed", range(rounds(3)))
def test_spectra(seed):
    """V times c gives c times the spectra, at √c times the k."""
    chance = np.random.default_rng(seed)
    text = filled(chance, INFLATONS, seed)
    start, factor = (1.0 if "exp" in text else 2.0), log_uniform(chance, 1e-9, 1e9)
    shift, sign = chance.uniform(-20, 20), int(chance.choice([-1, 1]))
    plain = uaa.Inflation("1e-13*" + text.replace("P", "phi"), start)
    moved = "1e-13*" + text.replace("P", f"({sign}*phi - {shift!r})")
    other = uaa.Inflation(moved, sign * (start + shift), factor=factor)
    assert other.e_folds == pytest.approx(plain.e_folds, abs=1e-8)
    k = np.geomspace(3 * plain.k_range.low, plain.k_range.high / 3, 5)
    whole = uaa.primordial_spectrum(plain, k)
    part = uaa.primordial_spectrum(other, factor**0.5 * k[1::2])
    estimates = whole.error_estimate[1::2], part.error_estimate
    assert agree(part.scalar / whole.scalar[1::2] / factor, 1, *estimates)
    assert agree(part.tensor / whole.tensor[1::2] / factor, 1, *estimates)
