"""Cutting a section into strips, and giving them their points and fibres before any load."""

import math
from typing import cast

import numpy as np

from fibre.classic.plane.kernel.fibres import keep_fibres
from fibre.classic.plane.kernel.laws import STRESS as CORNER_STRESS
from fibre.classic.plane.kernel.laws import strain_at, tilt_plateaus
from fibre.classic.plane.kernel.strips import (
    AREA,
    BAND,
    KEPT,
    LEVEL,
    POINT,
    REACH,
    SLOPE,
    STRENGTH,
    STRESS,
    Section,
    exact_strips,
)
from fibre.classic.plane.kernel.widths import gauss_pair, moments_below
from fibre.runtime.compiling import Floats, Integers, Records, allocating, copy_record, inlined, kernel

_ZERO = cast(int, np.int64(0))  # numba would compile a function anew for a plain 0.
_SPARE_POINTS = 48  # Each step leaves one point where unloading began, and the least of them are dropped.
_THINNEST = 0.09  # A thinner band counts as this share of the depth, so that any three meshes in a row refine it.
_BY_AREA = 0.7  # A thin flange may hold the neutral axis, so it gets this share of the fibres due to its area.
_STRESS_RANGE = 4.0  # A residual stress that runs through this many yield stresses needs as many fibres as the depth.


@inlined
def _layer_count(band: Records, density: float, count: int) -> int:
    """Into how many layers a band with a spread is cut, for `count` strips over the depth and `density` in a unit."""
    return math.ceil(max((band.high - band.low) * density, count * _THINNEST)) if band.spread else 0


@kernel
def _fibre_count(strip: Records, slices: Records, density: float, count: int) -> int:
    """How many fibres sample a strip, if `count` pairs of them span the depth."""
    if strip.high == strip.low:
        return 1
    area = moments_below(slices, strip.first, strip.last, strip.high)[0]
    area -= moments_below(slices, strip.first, strip.last, strip.low)[0]
    share = max(abs(strip.stress_high - strip.stress_low) / _STRESS_RANGE, _BY_AREA * strip.weight * area)
    return 2 * max(math.ceil(max((strip.high - strip.low) * density, share * count) - 1e-9), 1)


@kernel
def _cut_band(band: Records, layers: int, strips: Records, row: int) -> int:
    """Write a band's strips from `row` on, and return the next row.

    A layer whose stress also runs across its width becomes two strips, along the diagonals of that rectangle.
    Together they hold each level and each stress in the true proportion.
    """
    for index in range(max(2 * layers, 1)):
        copy_record(strips[row], band)
        if layers:
            strip, start, stop = strips[row], (index // 2) / layers, (index // 2 + 1) / layers
            depth, rise = band.high - band.low, band.stress_high - band.stress_low
            spread = band.spread if index % 2 else -band.spread
            strip.low, strip.high, strip.weight = band.low + start * depth, band.low + stop * depth, band.weight / 2
            strip.stress_low = band.stress_low + start * rise - spread
            strip.stress_high = band.stress_low + stop * rise + spread
        row += 1
    return row


@kernel
def _at_rest(table: Floats, law: Records, stress: float) -> tuple[float, float]:
    """The strength and the reach of a point that has carried a residual stress."""
    if abs(stress) > law.elastic_limit and law.hardening:
        return abs(stress), strain_at(table, law, abs(stress) * (1 - 1e-13))
    return law.elastic_limit, law.elastic_limit


@inlined
def _place_fibres(section: Section, j: int, strip: Records, count: int, first: int) -> None:
    """Give station j a strip's fibres at rest, from the `first` on."""
    law, depth, rest = section.laws[strip.law], strip.high - strip.low, section.fibres[j, KEPT]
    places, pair = section.places[section.kinds[j]], (strip.low, 1.0, strip.low, 1.0)
    for index in range(count):
        if depth and index % 2 == 0:
            low = strip.low + depth * index / count
            pair = gauss_pair(section.slices, strip.first, strip.last, low, low + 2 * depth / count)
        i, (y, area) = first + index, (pair[2], pair[3]) if index % 2 else (pair[0], pair[1])
        stress = strip.stress_low + ((strip.stress_high - strip.stress_low) * (y - strip.low) / depth if depth else 0.0)
        places[LEVEL, i], places[AREA, i], rest[STRESS, i] = y, area * strip.weight, stress
        rest[STRENGTH, i], rest[REACH, i] = _at_rest(section.table, law, stress)


@kernel
def _place_points(section: Section, strip: Records, points: Records, row: int) -> int:
    """Write a strip's moving points at rest: its two ends, and where its residual stress passes a law's corner."""
    law, rise = section.laws[strip.law], strip.stress_high - strip.stress_low
    corners, previous = law.last - law.first, -1.0
    for index in range(-corners - 1, corners + 2):
        t = 1.0 if index > 0 else 0.0
        if abs(index) <= corners:
            stress = math.copysign(section.table[law.first + abs(index), CORNER_STRESS], index * rise)
            t = (stress - strip.stress_low) / rise
            if index == 0 or not max(previous, 0.0) < t < 1:
                continue
        point, y, previous = points[row], strip.low + t * (strip.high - strip.low), t
        point.y, point.stress, point.slope = y, strip.stress_low + t * rise, 1.0
        point.strength, point.reach = _at_rest(section.table, law, point.stress)
        point.area, point.first, point.second = moments_below(section.slices, strip.first, strip.last, y)
        row += 1
    return row


@inlined
def _density(profile: Records, count: int) -> float:
    """The strips in a unit of depth."""
    return float(count / (profile.top - profile.bottom))


@kernel
def _furnish(section: Section, j: int, count: int) -> None:
    """Give the first station of its kind its points and its fibres."""
    profile, spans, rows, first = section.profiles[section.kinds[j]], section.spans[section.kinds[j]], _ZERO, _ZERO
    for index in range(profile.first_strip, profile.first_sampled):
        rows = _place_points(section, section.strips[index], section.points[j, KEPT], rows)
        section.ends[j, KEPT, index - profile.first_strip] = rows
    for law in range(len(section.laws)):
        for index in range(profile.first_sampled, profile.stop_strip):
            if section.strips[index].law == law:
                own = _fibre_count(section.strips[index], section.slices, _density(profile, count), count)
                _place_fibres(section, j, section.strips[index], own, first)
                first += own
        spans[law + 1] = first


@inlined
def _copy_station(section: Section, j: int) -> None:
    """Give a station the section of the one before it."""
    keep_fibres(section.fibres, j, section.fibres[j - 1, KEPT])
    rows = 0
    for index in range(exact_strips(section, j)[1]):
        rows = section.ends[j, KEPT, index] = section.ends[j - 1, KEPT, index]
    for index in range(rows):
        copy_record(section.points[j, KEPT, index], section.points[j - 1, KEPT, index])


@kernel
def _cut_profile(profile: Records, bands: Records, laws: Records, count: int, strips: Records, row: int) -> int:
    """Write a profile's strips from `row` on, and return the next row."""
    profile.first_strip, profile.elastic[2] = row, 0.0
    for sampled in range(2):
        profile.first_sampled = row
        for index in range(profile.first_band, profile.stop_band):
            if laws[bands[index].law].sampled == sampled:
                row = _cut_band(bands[index], _layer_count(bands[index], _density(profile, count), count), strips, row)
    profile.stop_strip = row
    return row


@allocating
def section_at_rest(tables: tuple[Records, ...], table: Floats, kinds: Integers, plan: Records, tilts: bool) -> Section:
    """Every station's section, with the plan's count of strips over the depth wherever it needs any.

    `tables` are the profiles, bands, slices and laws. If it `tilts`, a level plateau gets the plan's slope.
    """
    (profiles, bands, slices, laws), count, rows = tables, plan.strips, _ZERO
    if tilts:
        table = table.copy()
        for index in range(len(laws)):
            tilt_plateaus(table, laws[index], plan.tilt)
    used = np.zeros(len(profiles), np.bool_)
    for kind in kinds:
        for index in range(profiles[kind].first_band, 0 if used[kind] else profiles[kind].stop_band):
            rows += max(2 * _layer_count(bands[index], _density(profiles[kind], count), count), 1)
        used[kind] = True
    strips, rows, most_strips, most_points, most_fibres = np.zeros(rows, BAND), _ZERO, 0, 0, 0
    for kind in range(len(profiles)):
        if used[kind]:
            profile, capacity, size = profiles[kind], _SPARE_POINTS, 0
            rows = _cut_profile(profile, bands, laws, count, strips, rows)
            for index in range(profile.first_strip, profile.first_sampled):
                capacity += 2 + 2 * (laws[strips[index].law].last - laws[strips[index].law].first)
            for index in range(profile.first_sampled, profile.stop_strip):
                size += _fibre_count(strips[index], slices, _density(profile, count), count)
            most_strips = max(most_strips, profile.first_sampled - profile.first_strip)
            most_points, most_fibres = max(most_points, capacity), max(most_fibres, size)
    points = np.empty((len(kinds), 2, 2 * most_points if most_strips else 0), POINT)
    ends, fibres = np.empty((len(kinds), 2, most_strips), np.int64), np.empty((len(kinds), 2, SLOPE + 1, most_fibres))
    places, spans = np.empty((len(profiles), 2, most_fibres)), np.zeros((len(profiles), len(laws) + 1), np.int64)
    section = Section(profiles, kinds, strips, slices, laws, table, points, ends, places, fibres, spans)
    for j in range(len(kinds)):
        if j and kinds[j] == kinds[j - 1]:
            _copy_station(section, j)
        else:
            _furnish(section, j, count)
    return section
