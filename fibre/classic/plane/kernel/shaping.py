"""Laying the links of one mesh along a structure's initial shape."""

import math

import numpy as np

from fibre.classic.plane.kernel.records import BORDER, LINK, STATION, WIDTH, Chain
from fibre.runtime.compiling import Floats, Records, allocating, inlined, kernel

# The columns of a grid, which has a row for each station. X is a fraction of its member, and WEIGHT of its segment.
# For the next two, see `STATION`. The last is the number of its segment.
X, WEIGHT, LEFT, BOWING, OWNER = range(5)


@inlined
def _lay_link(link: Records, segment: Records, finite: float, span: float, rise: float, beyond: float) -> None:
    """A link that takes the length `span` of its segment, whose bow makes it `rise`, with the length `beyond` it."""
    run = link.rest_run = span * (1 + segment.lean[0])
    rise = link.rest_rise = rise + span * segment.lean[1]
    link.rest_length = math.sqrt(run * run + finite * rise * rise)
    link.rest_angle = math.atan(rise / run) if finite else rise / run
    for stage in range(2):
        link.axial[stage] = segment.axial[stage] + segment.along[stage] * (beyond + span / 2)
        link.across[stage] = segment.across[stage] + segment.uniform[stage] * (beyond + span / 2)


@kernel
def _lay_segment(chain: Chain, segment: Records, grid: Floats, offsets: Floats, start: float) -> None:
    first, last, finite = segment.first_station, segment.stop_station - 1, chain.structure.finite
    if last < first:
        _lay_link(chain.links[segment.first_link], segment, finite, segment.length, 0.0, 0.0)
    for j in range(first, last + 1):
        station, along = chain.stations[j], (grid[j, X] - grid[first, X]) / (grid[last, X] - grid[first, X])
        station.link, station.x = segment.first_link + j - first, start + along * segment.length
        if j > first:
            span, beyond = station.x - chain.stations[j - 1].x, (1 - along) * segment.length
            _lay_link(chain.links[station.link], segment, finite, span, offsets[j - 1] - offsets[j], beyond)
    for j in range(first, last + 1):
        station, i = chain.stations[j], chain.stations[j].link
        left = grid[j, LEFT] / math.cos(finite * chain.links[i].rest_angle)
        arc = left + (1 - grid[j, LEFT]) / math.cos(finite * chain.links[i + 1].rest_angle)
        station.weight = grid[j, WEIGHT] * segment.length * (1 + segment.lean[0]) * arc
        station.left, station.bowing = left / arc if first < j < last else 0.5, grid[j, BOWING] * station.weight
        station.per_kink = station.size / (station.weight * chain.structure.yield_strain)


@allocating
def empty_arrays(
    segments: Records, grid: Floats, width: int, unknowns: int
) -> tuple[Records, Records, Records, Floats, Floats, Floats]:
    """Number each segment's stations and links on one mesh, and give the rest of its `Chain`."""
    station = link = 0
    for number in range(len(segments)):
        segment = segments[number]
        segment.first_station, segment.first_link = station, link
        while station < len(grid) and grid[station, OWNER] == number:
            station += 1
        segment.stop_station, segment.last_link = station, link + station - segment.first_station
        link = segment.last_link + 1
    parts = np.zeros(station, STATION), np.zeros(link, LINK), np.zeros(station, LINK)
    condensed, border = np.zeros((len(segments), WIDTH, WIDTH)), np.empty((unknowns, BORDER + unknowns))
    return (*parts, np.empty((link, width)), condensed, border)


@kernel
def shape(chain: Chain, grid: Floats, offsets: Floats, profiles: Records, kinds: Records) -> None:
    """Give each station its place and the measures of its section, and each link its direction and loads."""
    for j in range(len(chain.stations)):
        station, profile = chain.stations[j], profiles[kinds[j]]
        station.bottom, station.top, station.area, station.size = (
            profile.bottom,
            profile.top,
            profile.area,
            profile.size,
        )
        station.stiffens_at, station.response = profile.stiffens_at, profile.response
    start = 0.0
    for number in range(len(chain.segments)):
        _lay_segment(chain, chain.segments[number], grid, offsets, start)
        start += chain.segments[number].length
