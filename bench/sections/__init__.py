"""Each module named in SECTIONS has run(bench), which prints its tables."""

SECTIONS = (
    "rewire",
    "python",
    "solvers",
    "release",
    "proofs",
    "fast",
    "threads",
    "files",
    "gis",
    "report",
    "goals",
    "budget",
    "failures",
    "steiner",
    "routes",
    "scale",
)
