"""Every kind of shape, law, pattern and zone reaches both solvers."""

import pytest

import crosscheck
from fibre import (
    Angle,
    Box,
    Channel,
    Column,
    ElasticPlastic,
    ISection,
    Lateral,
    Lehigh,
    QuadLinear,
    RambergOsgood,
    Rectangle,
    Tube,
    TwoStage,
    Welded,
    Zone,
    catalogue,
)

STEEL, SOFT = ElasticPlastic(210000, 355), ElasticPlastic(210000, 235)
GIRDER = ISection(300, 200, 8, 14, axis="strong")
STATEMENTS = {
    "welded I": (GIRDER, STEEL, {"residual": Welded()}),
    "welded box": (Box(200, 160, 8), STEEL, {"residual": Welded()}),
    "quad-linear": (catalogue("W8x31"), QuadLinear(200000, 345, 450), {"residual": Lehigh()}),
    "two-stage": (catalogue("SHS 100x100x5"), TwoStage(200000, 280, 6, 600), {}),
    "channel": (Channel(200, 80, 6, 11, 13), STEEL, {}),
    "angle": (Angle(100, 100, 10, 12), STEEL, {}),
    "zone in a pattern": (GIRDER, STEEL, {"residual": Lehigh(), "zones": [Zone(z=(60, 100), material=SOFT)]}),
    "zone in a tube": (Tube(90, 6), STEEL, {"zones": [Zone(z=(-50, 10), material=SOFT, residual=30)]}),
}


@pytest.mark.parametrize("lateral", [None, Lateral()], ids=["plane", "space"])
@pytest.mark.parametrize("name", STATEMENTS)
def test_solvers_agree(name, lateral):
    section, material, keys = STATEMENTS[name]
    column = Column(section, material, lambda_bar=0.7, bow="L/1000", lateral=lateral, **keys)
    assert crosscheck.compare(column, 3e-3).verdict == "agree"


def test_zone_over_every_z_is_a_change_of_material():
    zoned = Column(
        Rectangle(30, 40), STEEL, 800, zones=[Zone(z=(-20, 0), material=SOFT), Zone(z=(0, 20), material=SOFT)]
    )
    for ours, plain in zip(
        *(crosscheck.compare(each).solvers.values() for each in (zoned, Column(zoned.section, SOFT, 800))), strict=True
    ):
        assert ours.load == pytest.approx(plain.load, rel=ours.error + plain.error)


@pytest.mark.parametrize("solver", ["fem", "classic"])
def test_second_stage_counts_only_beyond_the_proof_stress(solver):
    def loads(lambda_bar):
        laws = TwoStage(200000, 280, 6, 600), RambergOsgood(200000, 280, 6)
        return [
            crosscheck.compare(Column(Tube(90, 6), law, lambda_bar=lambda_bar)).solvers[solver].load for law in laws
        ]

    (slender, one_stage), (stocky, overrated) = loads(1.5), loads(0.1)
    assert slender == pytest.approx(one_stage, rel=2e-3)
    assert stocky < 0.97 * overrated
