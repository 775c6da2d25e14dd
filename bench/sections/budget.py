"""Budgets for bridges, beside HiGHS."""

import random
from dataclasses import replace

from bench.harness import Bench, Run
from bench.instances import Instance, generated, shared
from bench.peers import read_rows
from bench.sections.goals import SLOW_PEER, contradiction
from bench.table import Table, mean_speedup, mib, number, percent, seconds, speedup

NAMES = (
    "feeder-european-lv",
    "feeder-ieee8500",
    "grid-europe",
    "roads-california",
    "water-bwsn2",
    "water-ky12",
    "water-net6",
    "deep-1000-weighted",
    "deep-10000-weighted",
    "grid-10000-weighted",
    "random-10000-weighted",
    "leaves-1000-weighted",
)
SETTINGS = ((3, False), (10, True))  # the full plan's cost over the budget, and whether nodes have demands


def in_impact_left(run: Run) -> Run:
    """Our run with the peer's objective as its cost."""
    if run.error:
        return run
    impact = run.result["impact"]
    left = {"cost": impact["before"] - impact["removed"], "lower_bound": impact["before"] - impact["upper_bound"]}
    return replace(run, result=run.result | left)


def demands(bench: Bench, instance: Instance) -> tuple[str, list[str]]:
    """A table of made-up demands, and the flags for it. Its first node is the source."""
    path, draw = bench.scratch / f"demands-{instance.name}.csv", random.Random(bench.settings.seed)
    nodes = list(dict.fromkeys(name for link in read_rows(instance.network) for name in link[:2]))
    path.write_text("id,demand\n" + "".join(f"{name},{1 + int(draw.lognormvariate(6, 1))}\n" for name in nodes))
    return str(path), ["--nodes", str(path), "--weight-column", "demand", "--sources", nodes[0]]


def run(bench: Bench) -> None:
    beside_highs(bench)
    large(bench)


def beside_highs(bench: Bench) -> None:
    columns = "instance", "impact", "budget", "left", "bound", "s", "MiB", "HiGHS left", "HiGHS bound", "HiGHS s"
    table, slow = Table(bench, "Budgets", *columns, "speed-up"), []
    for instance in shared(bench):
        if instance.name not in NAMES or instance.optimum is None:
            continue
        for divisor, weighted in SETTINGS:
            budget = instance.optimum // divisor
            weights, flags = demands(bench, instance) if weighted else ("-", [])
            ours = in_impact_left(bench.solve(*instance.args, "--budget", budget, *flags))
            highs = bench.peer("budget", instance.folder, budget, weights, limit=bench.settings.peer_limit)
            if contradiction(ours, highs):
                bench.faults.append(f"{instance.name}, budget {budget}: we and HiGHS disagree")
            if highs.seconds >= SLOW_PEER:
                slow.append((instance.real, highs, ours))
            table.row(
                instance.name,
                "demand" if weighted else "nodes",
                number(budget),
                *(number(ours.cost), number(ours.bound), seconds(ours), mib(ours)),
                *(number(highs.cost), number(highs.bound), seconds(highs), speedup(highs, ours)),
            )
    real, made_up = ([(highs, ours) for own, highs, ours in slow if own == kind] for kind in (True, False))
    table.note(
        f"Speed-up over HiGHS where it needs a second or more: {mean_speedup(real + made_up)}."
        f" On real networks {mean_speedup(real)}, and on made-up ones {mean_speedup(made_up)}."
    )


def large(bench: Bench) -> None:
    """The budget is a tenth of what `--method fast` pays for all."""
    columns = "instance", "method", "budget", "left", "bound", "gap", "s", "MiB"
    table = Table(bench, "Budgets on 100,000 nodes", *columns)
    names = (f"{family}-100000-weighted-{bench.settings.seed}" for family in ("grid", "deep", "random"))
    for instance in generated(bench, *names):
        budget = int(bench.solve(*instance.args, "--method", "fast").cost or 0) // 10
        for method in ("auto", "fast"):
            ours = in_impact_left(bench.solve(*instance.args, "--budget", budget, "--method", method))
            quality = number(ours.cost), number(ours.bound), percent(ours.result.get("gap"))
            table.row(instance.name, method, number(budget), *quality, seconds(ours), mib(ours))
