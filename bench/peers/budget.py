"""HiGHS on a budget, with no gap allowed: budget.py FOLDER BUDGET DEMANDS.csv|- SECONDS

It minimises the impact that is left, and reports that as its cost. The model is the textbook one, with a binary waiver
in each row and a row for the budget. It comes reduced: without the candidates that are too dear or lie inside one that
costs no more, and with equal rows merged. A table of demands weighs the nodes, and its first is the source.
Only the call that solves is timed.
"""

import sys
from collections import Counter
from functools import reduce
from operator import and_
from pathlib import Path
from typing import Any

import highspy
import numpy as np

from bench.peers import read_rows
from bench.peers.graph import read_graph
from bench.peers.mip import highs_without_gap, run_highs
from bench.peers.textbook import rows_between, tree_of_bridges

Offer = tuple[int, int, int]  # two pieces and a cost


def impacts(piece: dict[str, int], parent: list[int], nodes: set[str], demands: str) -> list[int]:
    """For each piece, the impact of the bridge above it."""
    weights = {name: int(text) for name, text in read_rows(demands)} if demands != "-" else dict.fromkeys(nodes, 1)
    below, fed = [0] * len(parent), [False] * len(parent)
    for name, weight in weights.items():
        below[piece[name]] += weight
    fed[piece[next(iter(weights))]] = True
    for v in range(len(parent) - 1, 0, -1):
        below[parent[v]] += below[v]
        fed[parent[v]] |= fed[v]
    if demands == "-":
        return [min(own, below[0] - own) for own in below]
    return [below[0] - own if has_source else own for own, has_source in zip(below, fed, strict=True)]


def add_binary(solver: Any, cost: int) -> int:
    column: int = solver.getNumCol()
    solver.addCol(cost, 0, 1, 0, [], [])
    solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    return column


def add_row(solver: Any, lower: float, upper: float, terms: dict[int, int]) -> None:
    solver.addRow(lower, upper, len(terms), np.array(list(terms), np.int32), np.array(list(terms.values()), float))


def undominated(parent: list[int], offers: list[Offer]) -> tuple[list[int], list[list[int]]]:
    """The costs of the columns, and for each bridge those that cover it."""
    costs: list[int] = []
    covers: list[list[int]] = [[] for _ in parent[1:]]
    masks = [0] * len(covers)
    paths = ((cost, list(rows_between(parent, u, v))) for u, v, cost in offers)
    for cost, path in sorted(paths, key=lambda offer: (offer[0], -len(offer[1]))):
        if path and not reduce(and_, (masks[row] for row in path)):
            for row in path:
                covers[row].append(len(costs))
                masks[row] |= 1 << len(costs)
            costs.append(cost)
    return costs, covers


def main(folder: str, budget: str, demands: str, limit: str) -> None:
    piece, parent = tree_of_bridges(read_graph(folder))
    offers = [(piece[u], piece[v], int(cost)) for u, v, cost in read_rows(Path(folder, "candidates.csv"))]
    costs, covers = undominated(parent, [offer for offer in offers if offer[2] <= int(budget)])
    nodes = {name for link in read_rows(Path(folder, "network.csv")) for name in link[:2]}
    merged: Counter[tuple[int, ...]] = Counter()
    for columns, impact in zip(covers, impacts(piece, parent, nodes, demands)[1:], strict=True):
        merged[tuple(columns)] += impact
    solver = highs_without_gap(float(limit))
    add_row(solver, 0, int(budget), {add_binary(solver, 0): cost for cost in costs})
    for row, impact in merged.items():
        add_row(solver, 1, np.inf, dict.fromkeys([*row, add_binary(solver, impact)], 1))
    run_highs(solver)


if __name__ == "__main__":
    main(*sys.argv[1:])
