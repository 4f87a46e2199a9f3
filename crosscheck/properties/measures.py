"""A section's moments of area, its plastic interaction and its moment-curvature curves."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np
from scipy.optimize import brentq

import fem
from crosscheck.formulas import plastic_modulus
from crosscheck.formulas.roots import first_true
from crosscheck.name_clashes import require_own
from fibre import ElasticPlastic, FibreSection, InputError, Section
from fibre.runtime.compiling import Floats
from fibre.torsion import torsion_of


@dataclass(frozen=True)
class Properties:
    """In mm. `inertia` and the moduli are for bending in the plane of y.

    `centroid` is (z, y) in the coordinates that the section was given in. `principal_angle` is the
    anticlockwise turn, in degrees, from the z axis to the axis of the larger principal moment.
    `torsion_constant` is J, `warping_constant` is Cw, and `shear_centre` is (z, y) from the centroid.
    `parts` counts the separate pieces, and `holes` the closed ones.
    """

    area: float
    centroid: tuple[float, float]
    inertia: float
    lateral_inertia: float
    product_inertia: float
    principal_inertias: tuple[float, float]
    principal_angle: float
    gyration: float
    elastic_modulus_top: float
    elastic_modulus_bottom: float
    plastic_modulus: float
    torsion_constant: float | None = None
    warping_constant: float | None = None
    shear_centre: tuple[float, float] | None = None
    parts: int = 1
    holes: int = 0

    def to_dict(self) -> dict[str, object]:
        """The fields by name, in mm."""
        return asdict(self)


def section_properties(section: Section) -> Properties:
    """Area, second moments, principal axes, moduli and torsion constants in mm, from the exact outline."""
    require_own("meshes")
    from meshes import topology

    lateral, product = section.lateral_moments()
    mean, half = (section.inertia + lateral) / 2, (section.inertia - lateral) / 2
    product = product if abs(product) > 1e-9 * mean else 0.0
    radius = math.hypot(half, product)
    angle = math.degrees(math.atan2(0.0 - product, half)) / 2 if radius > 1e-6 * mean else 0.0
    moduli = section.inertia / section.top, -section.inertia / section.bottom, plastic_modulus(section)
    moments = section.inertia, lateral, product, (mean + radius, mean - radius)
    torsion = torsion_of(section)
    twisting = torsion.torsion_constant, torsion.warping_constant, torsion.shear_centre
    geometry = section.area, section.centroid, *moments, angle, section.gyration
    return Properties(*geometry, *moduli, *twisting, *topology(section))


def _plastic_moment(section: FibreSection, load: float) -> float:
    bottom, top = section.section.bottom, section.section.top
    squash, offset = section.stress_block(bottom, top)
    axis = first_true(lambda y: 2 * section.stress_block(y, top)[0] - squash <= load, bottom, top)
    return 2 * section.stress_block(axis, top)[1] - offset


def interaction(section: FibreSection, points: int = 81) -> tuple[Floats, Floats]:
    """Compressive loads (N) and moments about the centroid (N·mm) round the plastic limit, with each part at fy."""
    plastic = [
        replace(zone, material=zone.material and ElasticPlastic(zone.material.E, zone.material.fy), residual=0.0)
        for zone in section.zones
    ]
    rigid = FibreSection(section.section, ElasticPlastic(section.material.E, section.material.fy), zones=tuple(plastic))
    squash = rigid.stress_block(section.section.bottom, section.section.top)[0]
    loads = np.linspace(-squash, squash, points)
    moments = np.array([_plastic_moment(rigid, load) for load in loads])
    return np.append(loads, -loads), np.append(moments, -moments)


def moment_curvature(section: FibreSection, load: float = 0.0, reach: float = 8.0) -> tuple[Floats, Floats]:
    """Curvatures (1/mm) and moments (N·mm) under a constant compressive `load`, up to `reach` times fy·W/(E·I)."""
    shape, fibres = section.section, section.fibres(100)
    unit = section.material.fy / section.material.E
    curvatures = np.linspace(0, 1, 61) ** 1.5 * reach * unit / max(shape.top, -shape.bottom)
    groups = [(material, fibres.material == index) for index, material in enumerate(section.materials)]
    history = np.zeros((len(curvatures), len(fibres.y)))

    def forces(step: int, strain: float) -> Floats:
        history[step], stress = strain - curvatures[step] * fibres.y, np.empty(len(fibres.y))
        for material, own in groups:
            stress[own] = fem.fibre_history(material, history[: step + 1, own], fibres.residual[own]).stress[-1]
        return np.asarray(stress * fibres.area)

    span = 4 * (reach + 1) * unit + 0.01
    if not forces(0, -span).sum() < -load < forces(0, span).sum():
        raise InputError("load", f"the section cannot carry {load:g} N", "give less than its squash load")
    moments = []
    for step in range(len(curvatures)):
        strain = brentq(
            lambda value, step=step: forces(step, value).sum() + load, -2 * span, 2 * span, xtol=1e-12 * unit
        )
        moments.append(-forces(step, strain) @ fibres.y)
    return curvatures, np.array(moments)
