"""A MIP solver on a model from textbook.py, with no gap allowed: mip.py highs|scip|cpsat MODEL.npz SECONDS

Only the call that solves is timed. Each solver is imported where it is used, because OR-Tools carries its own copy of
HiGHS, and the two cannot share a process.
"""

import math
import os
import sys
import time
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.peers import finish

CORES = os.cpu_count() or 1
BOUND_TOLERANCE = 1e-4  # a float bound this close above a whole number is not rounded up past it


@dataclass
class Model:
    """Minimise costs . x, x binary, with a chosen column in each row. The rows are in compressed sparse form."""

    costs: NDArray[np.int64]
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]

    def rows(self) -> list[NDArray[np.int32]]:
        return [self.columns[start:end] for start, end in pairwise(self.starts)]


def report(start: float, optimal: bool, cost: float, bound: float) -> None:
    """Costs are whole numbers, so a bound rounds up. An infinite cost means that no plan was found."""
    finish(
        time.perf_counter() - start,
        status="optimal" if optimal else "feasible",
        cost=round(cost) if math.isfinite(cost) else None,
        lower_bound=math.ceil(max(0, bound) - BOUND_TOLERANCE),
    )


def highs_without_gap(limit: float) -> Any:
    import highspy

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": CORES, "time_limit": limit}.items():
        solver.setOptionValue(option, value)
    return solver


def highs_solver(model: Model, limit: float) -> Any:
    solver = highs_without_gap(limit)
    width, height, entries = len(model.costs), len(model.starts) - 1, len(model.columns)
    every = np.arange(width, dtype=np.int32)
    solver.addVars(width, np.zeros(width), np.ones(width))
    solver.changeColsCost(width, every, model.costs.astype(float))
    solver.changeColsIntegrality(width, every, np.ones(width, dtype=np.uint8))
    lower, upper = np.ones(height), np.full(height, np.inf)
    solver.addRows(height, lower, upper, entries, model.starts[:-1], model.columns, np.ones(entries))
    return solver


def highs(model: Model, limit: float) -> None:
    run_highs(highs_solver(model, limit))


def run_highs(solver: Any) -> None:
    import highspy

    start = time.perf_counter()
    solver.run()
    info = solver.getInfo()
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    report(start, optimal, info.objective_function_value, info.mip_dual_bound)


def scip(model: Model, limit: float) -> None:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParams({"limits/gap": 0.0, "limits/time": limit})
    x = [solver.addVar(vtype="B", obj=cost) for cost in model.costs.tolist()]
    for row in model.rows():
        solver.addCons(pyscipopt.quicksum(x[column] for column in row.tolist()) >= 1)
    start = time.perf_counter()
    solver.optimize()
    cost = solver.getPrimalbound() if solver.getNSols() else math.inf
    report(start, solver.getStatus() == "optimal", cost, solver.getDualbound())


def cpsat(model: Model, limit: float) -> None:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    x = [program.new_bool_var("") for _ in model.costs]
    for row in model.rows():
        program.add_bool_or([x[column] for column in row.tolist()])
    program.minimize(cp_model.LinearExpr.weighted_sum(x, model.costs.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = CORES
    # With few workers the default portfolio leaves clauses out of its LP, and then hardly bounds a covering problem.
    solver.parameters.subsolvers.append("max_lp")
    start = time.perf_counter()
    status = solver.solve(program)
    cost = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else math.inf
    report(start, status == cp_model.OPTIMAL, cost, solver.best_objective_bound)


if __name__ == "__main__":
    name, path, limit = sys.argv[1:]
    {"highs": highs, "scip": scip, "cpsat": cpsat}[name](Model(**np.load(path)), float(limit))
