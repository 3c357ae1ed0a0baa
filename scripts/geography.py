"""Writes the gazetteer's tables and the map's state outlines. docs/places.md has the command."""

import argparse
import gzip
import json
import math
import tarfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import zipcodes

INTERNAL = Path(__file__).resolve().parent.parent / "internal"
EARTH_RADIUS_MILES = 3958.8
OUTLINE_TOLERANCE_DEGREES = 0.015
NOT_STATES = {"AA", "AE", "AP", "AS", "FM", "GU", "MH", "MP", "PW", "VI"}
LAST_STATE_FIPS, PUERTO_RICO_FIPS = "56", "72"

Point = tuple[float, float]  # longitude and latitude


def zip_rows() -> Iterator[str]:
    """Yields the rows that internal/names/places/zips.go reads."""
    codes = zipcodes.list_all()  # type: ignore[no-untyped-call]
    for code in sorted(codes, key=lambda code: str(code["zip_code"])):
        if code["state"] in NOT_STATES or not float(code["lat"] or 0):
            continue
        # The other names of a firm's own code are the firm's, and in Puerto Rico those of estates.
        names_towns = code["zip_code_type"] != "UNIQUE" and code["state"] != "PR"
        yield "\t".join(
            [
                code["zip_code"],
                code["state"],
                str(round(1000 * float(code["lat"]))),
                str(round(1000 * float(code["long"]))),
                str(int(code["zip_code_type"] == "STANDARD" and code["active"])),
                code["city"],
                "|".join(code["acceptable_cities"]),
                "|".join(code["unacceptable_cities"] if names_towns else []),
            ]
        )


def decode_arcs(topology: dict[str, Any]) -> list[list[Point]]:
    """Undoes TopoJSON's quantised differences. States that meet share the arc between them."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = []
    for steps in topology["arcs"]:
        x, y, arc = 0, 0, []
        for dx, dy in steps:
            x, y = x + dx, y + dy
            arc.append((x * scale[0] + shift[0], y * scale[1] + shift[1]))
        arcs.append(arc)
    return arcs


def rings(state: dict[str, Any], arcs: list[list[Point]]) -> Iterator[list[Point]]:
    """Yields a state's closed outlines. A negative number stands for an arc backwards."""
    for polygon in state["arcs"] if state["type"] == "MultiPolygon" else [state["arcs"]]:
        for numbers in polygon:
            pieces = [arcs[n] if n >= 0 else arcs[~n][::-1] for n in numbers]
            yield pieces[0][:1] + [point for piece in pieces for point in piece[1:]]


def square_miles(ring: list[Point]) -> float:
    """Returns a ring's area on the sphere, negative for a hole."""
    total = 0.0
    for (x1, y1), (x2, y2) in pairwise(ring):
        total += math.radians(x2 - x1) * (math.sin(math.radians(y1)) + math.sin(math.radians(y2))) / 2
    return total * EARTH_RADIUS_MILES**2


def simplify(arc: list[Point]) -> list[Point]:
    """Drops the points that lie near the line through the rest (Douglas and Peucker)."""
    (x1, y1), (x2, y2) = arc[0], arc[-1]
    length = math.dist(arc[0], arc[-1])

    def offset(i: int) -> float:
        x, y = arc[i]
        if length == 0:
            return math.dist(arc[0], arc[i])
        return abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) / length

    farthest = max(range(len(arc)), key=offset)
    if offset(farthest) <= OUTLINE_TOLERANCE_DEGREES:
        return [arc[0], arc[-1]]
    return simplify(arc[: farthest + 1])[:-1] + simplify(arc[farthest:])


def outline_rows(states: list[dict[str, Any]], arcs: list[list[Point]]) -> Iterator[str]:
    """Yields the rows that internal/report/chart/map.go reads."""
    smallest_island_square_miles = 40
    simple = [simplify(arc) for arc in arcs]
    for state in states:
        for ring in rings(state, simple):
            if square_miles(ring) >= smallest_island_square_miles and ring[0][0] < 0:
                points = [(0, 0)] + [(round(100 * x), round(100 * y)) for x, y in ring[:-1]]
                yield " ".join(f"{x2 - x1} {y2 - y1}" for (x1, y1), (x2, y2) in pairwise(points))


def lines(rows: Iterator[str]) -> bytes:
    return "".join(row + "\n" for row in rows).encode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("atlas", type=Path, help="the archive that `npm pack us-atlas` saves")
    with tarfile.open(parser.parse_args().atlas) as archive:
        member = archive.extractfile("package/states-10m.json")
        assert member is not None
        topology = json.load(member)
    arcs = decode_arcs(topology)
    states = sorted(topology["objects"]["states"]["geometries"], key=lambda state: str(state["id"]))
    states = [state for state in states if state["id"] <= LAST_STATE_FIPS or state["id"] == PUERTO_RICO_FIPS]

    areas = (f"{state['id']}\t{round(sum(map(square_miles, rings(state, arcs))))}" for state in states)
    (INTERNAL / "names/places/square_miles.tsv").write_bytes(lines(areas))
    (INTERNAL / "names/places/zips.tsv.gz").write_bytes(gzip.compress(lines(zip_rows()), mtime=0))
    (INTERNAL / "report/chart/outlines.txt").write_bytes(lines(outline_rows(states, arcs)))


if __name__ == "__main__":
    main()
