"""The wider goals, beside HiGHS in a cut-generation loop and NetworkX."""

import csv
import json
import math
import operator
import random
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import combinations, product
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, KDTree

from bench.harness import Bench, Run
from bench.instances import generate
from bench.peers import read_rows
from bench.table import NONE, Table, mean_speedup, mib, names, number, percent, seconds, speedup

EARTH_RADIUS = 6371.0088
NEIGHBOURS = 10
FLAGS = {"2": [], "3": ["-k", "3"], "nodes": ["--node-failures"]}
TITLES = {"2": "joined", "3": "k = 3", "nodes": "node failures"}
GRID_LINKS = ("lines.csv", "links.csv", "transformers.csv")
SLOW_PEER = 1.0  # seconds
LARGE = 100_000
HURRIED = ("--time-limit 1ms", "--method fast")
HURRIED_GOALS = (("k = 1", 1, 0.6), ("k = 2", 2, 1.0), ("joined", 2, 0.6), ("k = 3", 3, 1.0), ("k = 3, joined", 3, 0.6))
HURRIED_SIZES = (15, 80, 400)  # NetworkX is too slow for k = 3 on the last
HURRIED_SEEDS = 4

Rows = Sequence[Sequence[int]]
Tables = tuple[int, Rows, Rows]  # the number of nodes, the links, and the candidates with their costs


def fibre(bench: Bench) -> Tables:
    """Kdl, in which a node with too few links and candidates for k = 3 may double its links."""
    folder = bench.data / "instances/fibre-kdl"
    links, offers = read_rows(folder / "network.csv"), read_rows(folder / "candidates.csv")
    degree = Counter(name for row in links + offers for name in row[:2])
    offers += [[u, v, "1"] for u, v in links if min(degree[u], degree[v]) < 3]
    index = {name: i for i, name in enumerate(dict.fromkeys(name for link in links for name in link))}
    return len(index), [(index[u], index[v]) for u, v in links], [(index[u], index[v], int(c)) for u, v, c in offers]


def listed(folder: Path) -> Tables:
    """An instance as it is, with its nodes numbered."""
    links, offers = read_rows(folder / "network.csv"), read_rows(folder / "candidates.csv")
    index = {name: i for i, name in enumerate(dict.fromkeys(name for link in links for name in link))}
    return len(index), [(index[u], index[v]) for u, v in links], [(index[u], index[v], int(c)) for u, v, c in offers]


def long_path(seed: int) -> Tables:
    """A path with a candidate around each node, and three at each node of any length up to a tenth of the path."""
    draw = random.Random(seed)
    pairs = [(u, u + 2) for u in range(LARGE - 2)]
    pairs += [(u, u + 2 + int((LARGE / 10) ** draw.random())) for u in range(LARGE) for _ in range(3)]
    offers = [(u, v, int((v - u) ** 0.5 * draw.uniform(50, 150))) for u, v in pairs if v < LARGE]
    return LARGE, [(u, u + 1) for u in range(LARGE - 1)], offers


def scattered(nodes: int, joined: float, seed: int) -> Tables:
    """Random places, a share of them linked to the nearest earlier one. Costs are distances only for odd seeds."""
    draw = random.Random(seed)
    points = np.array([(draw.random(), draw.random()) for _ in range(nodes)])
    nearest = np.asarray(KDTree(points).query(points, NEIGHBOURS + 1)[1]).tolist()
    tree = {(int(np.argmin(np.hypot(*(points[:v] - points[v]).T))), v) for v in range(1, nodes)}
    links = {link for link in sorted(tree) if draw.random() < joined}
    pairs = tree | {(min(u, v), max(u, v)) for u, row in enumerate(nearest) for v in row if u != v}

    def cost(u: int, v: int) -> int:
        return math.ceil(10_000 * math.dist(points[u], points[v])) if seed % 2 else draw.randint(1, 1000)

    return nodes, sorted(links), [(u, v, cost(u, v)) for u, v in sorted(pairs - links)]


def cactus(path: Path, seed: int) -> Tables:
    """A METIS graph, with every other pair of nodes at a random cost."""
    lines = path.read_text().splitlines()
    nodes, draw = int(lines[0].split()[0]), random.Random(seed)
    links = {(u, int(v) - 1) for u, line in enumerate(lines[1:]) for v in line.split() if u < int(v) - 1}
    offers = [(*pair, draw.randint(1, 10_000)) for pair in combinations(range(nodes), 2) if pair not in links]
    return nodes, sorted(links), offers


def grid(bench: Bench) -> Tables:
    """PyPSA-Eur, with each bus's nearest buses and the Delaunay sides on the globe, in units of 100 metres."""

    def records(name: str) -> list[dict[str, str]]:
        with (bench.data / "power/pypsa-eur" / name).open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file, quotechar="'"))

    buses = records("buses.csv")
    index = {bus["bus_id"]: i for i, bus in enumerate(buses)}
    ends = (sorted((index[row["bus0"]], index[row["bus1"]])) for name in GRID_LINKS for row in records(name))
    links = [(u, v) for u, v in ends if u != v]
    lon, lat = (np.radians([float(bus[axis]) for bus in buses]) for axis in "xy")
    points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    nearest = np.asarray(KDTree(points).query(points, NEIGHBOURS + 1)[1]).tolist()
    pairs = {(min(u, v), max(u, v)) for u, row in enumerate(nearest) for v in row if u != v}
    pairs.update(side for face in ConvexHull(points).simplices.tolist() for side in combinations(sorted(face), 2))

    def cost(u: int, v: int) -> int:
        return max(1, math.ceil(20 * EARTH_RADIUS * math.asin(math.dist(points[u], points[v]) / 2)))

    return len(buses), links, [(u, v, cost(u, v)) for u, v in sorted(pairs - set(links))]


def cases(bench: Bench) -> Iterator[tuple[str, str, Callable[[], Tables]]]:
    for goal in ("3", "nodes"):
        yield "fibre-kdl", goal, partial(fibre, bench)
        size = 1000 if goal == "3" else 10_000
        yield f"grid-{size}", goal, partial(listed, bench.data / f"instances/grid-{size}-weighted")
        for path in sorted(bench.data.glob("graphs/c*.graph")):
            if goal == "3" or not path.stem.startswith("cycle"):  # a ring has no cut node
                yield f"{path.stem}-{bench.settings.seed}", goal, partial(cactus, path, bench.settings.seed)
    yield "pypsa-eur", "2", partial(grid, bench)


def write(path: Path, header: str, rows: Iterable[Sequence[int]]) -> None:
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows), ""]))


def prepare(bench: Bench, name: str, make: Callable[[], Tables]) -> Path:
    folder = bench.settings.cache / f"goals-{name}"
    if not (folder / "candidates.csv").exists():
        nodes, links, offers = make()
        folder.mkdir(exist_ok=True)
        write(folder / "nodes.csv", "id", ([node] for node in range(nodes)))
        write(folder / "network.csv", "source,target", links)
        write(folder / "candidates.csv", "source,target,cost", offers)
    return folder


def files_of(folder: Path) -> tuple[object, ...]:
    return folder / "network.csv", "--nodes", folder / "nodes.csv", "--candidates", folder / "candidates.csv"


def contradiction(ours: Run, highs: Run) -> bool:
    """Whether either's bound is above the other's plan."""
    return any(a.cost is not None and a.cost < (b.bound or 0) for a, b in [(ours, highs), (highs, ours)])


def run(bench: Bench) -> None:
    beside_peers(bench)
    hurried(bench)
    large(bench)
    timed(bench)


def hurried(bench: Bench) -> None:
    """Plans that get next to no time, beside NetworkX with all the time that it needs."""
    columns = (
        "goal",
        "nodes",
        "instances",
        "NetworkX s",
        *(f"{title} `{flags}`" for flags in HURRIED for title in ("mean", "worst")),
    )
    table, dearer = Table(bench, "Hurried plans, as a share of NetworkX's cost", *columns), []
    for (title, k, joined), nodes in product(HURRIED_GOALS, HURRIED_SIZES):
        if not bench.wants(f"hurried-{title}-{nodes}") or (k == 3 and nodes > HURRIED_SIZES[1]):
            continue
        shares: dict[str, list[float]] = {flags: [] for flags in HURRIED}
        slowest = 0.0
        for seed in range(bench.settings.seed, bench.settings.seed + HURRIED_SEEDS):
            name = f"scattered-{nodes}-{joined}-{seed}"
            folder = prepare(bench, name, partial(scattered, nodes, joined, seed))
            other = bench.peer("augment_k", folder, k, bench.settings.peer_limit)
            slowest = max(slowest, other.seconds)
            for flags in HURRIED:
                ours = bench.ours("solve", *files_of(folder), "-k", k, *flags.split())
                if ours.cost and other.cost:
                    shares[flags].append(ours.cost / other.cost)
                    dearer += [f"{name}, {title}, {flags}"] * (ours.cost > other.cost)
        cells = (f"{sum_up(own):.3f}" if own else NONE for own in shares.values() for sum_up in (fmean, max))
        table.row(title, number(nodes), number(len(shares[HURRIED[0]])), f"{slowest:.3g}", *cells)
    table.note(f"NetworkX's time is its longest. Dearer than NetworkX on: {names(dearer)}.")


def large(bench: Bench) -> None:
    table = Table(bench, "Wider goals on 100,000 nodes", "instance", "flags", "cost", "gap", "s", "MiB")
    seed = bench.settings.seed
    for name, flags in [
        ("grid", "--node-failures --gap 0.1%"),
        ("grid", "--node-failures --method fast"),
        ("grid", "-k 3 --gap 1%"),
        ("grid", "-k 3 --method fast"),
        ("path", "--node-failures"),
    ]:
        if not bench.wants(f"{name}-{LARGE}"):
            continue
        if name == "grid":
            folder = generate(bench, f"grid-{LARGE}-weighted-{seed}").folder
        else:
            folder = prepare(bench, f"path-{seed}", partial(long_path, seed))
        ours = bench.solve(folder / "network.csv", "--candidates", folder / "candidates.csv", *flags.split())
        table.row(name, f"`{flags}`", number(ours.cost), percent(ours.gap), seconds(ours), mib(ours))


def misses(case: dict[str, Any], result: dict[str, Any]) -> Iterator[str]:
    """The fields of a result that a case does not accept."""
    for kind, accepts in {"expect": operator.eq, "at_most": operator.le, "at_least": operator.ge}.items():
        for path, want in case.get(kind, {}).items():
            got: Any = reduce(operator.getitem, path.split("."), result)
            if not accepts(got, want):
                yield path


def timed(bench: Bench) -> None:
    """The cases that depend on the machine's speed, each under its own time limit. A miss is reported, not a fault."""
    table, shared = Table(bench, "Timed cases", "case", "cost", "gap", "s", "MiB", "misses"), bench.settings.shared

    def located(arg: str) -> str:
        return re.sub(r"^(@?)(?=data/|inputs/)", lambda found: f"{found[1]}{shared}/", arg)

    missing = []
    for file in shared.glob("*/timed.jsonl"):
        for case in map(json.loads, file.read_text().splitlines()):
            if not bench.wants(f"timed-{case['name']}"):
                continue
            ours = bench.ours(*map(located, case["args"]))
            missed = ["all"] if ours.error else list(misses(case, ours.result))
            table.row(
                case["name"],
                number(ours.cost),
                percent(ours.result.get("gap")),
                seconds(ours),
                mib(ours),
                names(missed),
            )
            missing += [case["name"]] * bool(missed)
    table.note(f"Missed: {names(missing)}.")


def beside_peers(bench: Bench) -> None:
    columns = "instance", "goal", "cost", "gap", "s", "MiB", "HiGHS bound", "HiGHS s", "speed-up"
    table = Table(bench, "Wider goals", *columns, "NetworkX cost", "NetworkX s")
    limit, pairs, dearer = bench.settings.peer_limit, [], []
    for name, goal, make in cases(bench):
        if not bench.wants(name):
            continue
        folder = prepare(bench, name, make)
        ours, highs = bench.solve(*files_of(folder), *FLAGS[goal]), bench.peer("cutloop", folder, goal, limit=limit)
        if highs.seconds >= SLOW_PEER:
            pairs.append((goal, highs, ours))
        if contradiction(ours, highs):
            bench.faults.append(f"{name}, {TITLES[goal]}: we and HiGHS disagree")
        greedy = [NONE, NONE]
        if goal != "nodes":
            other = bench.peer("augment_k", folder, goal, limit)
            greedy = [number(other.cost), ">" * (other.cost is None) + seconds(other)]
            if other.result.get("status") == "infeasible":
                greedy = ["no plan", seconds(other)]
            if ours.cost and other.cost and other.cost < ours.cost:
                dearer.append(name)
        quality = number(ours.cost), percent(ours.gap), seconds(ours), mib(ours)
        table.row(name, TITLES[goal], *quality, number(highs.bound), seconds(highs), speedup(highs, ours), *greedy)
    if bench.wants("pypsa-eur-all-pairs"):
        folder = bench.data / "power/pypsa-eur"
        places = "--nodes", folder / "buses.csv", "--coordinates", "lonlat"
        ours = bench.solve(*(folder / name for name in GRID_LINKS), *places)
        quality = number(ours.cost), percent(ours.gap), seconds(ours), mib(ours)
        table.row("pypsa-eur, all pairs", TITLES["2"], *quality, *[NONE] * 5)
    slow = {goal: [(highs, ours) for own, highs, ours in pairs if own == goal] for goal in TITLES}
    means = "; ".join(f"{TITLES[goal]}, {mean_speedup(slow[goal])}" for goal in TITLES)
    table.note(
        f"Speed-up over HiGHS where it needs a second or more, both with no gap allowed: {means}. Our time is the whole"
        f" process; that of HiGHS leaves out finding the cuts. Dearer than NetworkX on: {names(dearer)}."
    )
