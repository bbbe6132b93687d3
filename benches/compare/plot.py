"""Plots graphs proved against time, from the output of score.py. Needs `pip install matplotlib`."""

import argparse
import json
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=Path, help="what score.py printed")
    parser.add_argument("picture", type=Path, help="an .svg or .png file to write")
    parser.add_argument("--peer", default="peer", help="the peer's name in the legend")
    parser.add_argument("--seconds", type=float, default=10)
    args = parser.parse_args()
    rows = [json.loads(line) for line in args.rows.read_text().splitlines()]
    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for side, name in (("own", "cyclepack"), ("peer", args.peer)):
        answers = [row[side] for row in rows if row[side]]
        times = sorted(answer["seconds"] for answer in answers if answer["count"] == answer["upper_bound"])
        if times:
            counts = [*range(1, len(times) + 1), len(times)]
            axes.step([*times, args.seconds], counts, where="post", label=f"{name} ({len(times)})")
    axes.set(xscale="log", xlim=(1e-3, args.seconds), ylim=(0, len(rows)), xlabel="seconds", ylabel="graphs proved")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(args.picture, metadata={"Date": None})


if __name__ == "__main__":
    main()
