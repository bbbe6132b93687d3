"""Times python/examples/uk_scheme.py against kep_solver, on pools from kep_solver's generator for the UK.

    python3 benches/compare/uk.py 200 300 400 --alone 1000

Each side's time runs from the text of the pool to its five values. It needs `pip install kep_solver`.
"""

import argparse
import json
import random
import runpy
import time
from pathlib import Path

from kep_solver import fileio, model, programme, published_generators

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "python/examples/uk_scheme.py"))
RECIPIENTS_PER_ALTRUIST = 20


def generated(recipients: int, seed: int) -> str:
    random.seed(seed)
    instance = published_generators.uk_nhs_generator2022().draw(recipients, recipients // RECIPIENTS_PER_ALTRUIST)
    donors = {
        str(donor.id): {
            "dage": random.randint(18, 75),
            "sources": [] if donor.NDD else [str(donor.recipient.id)],
            "matches": [
                {"recipient": str(own.recipient.id), "score": random.randint(1, 300)} for own in donor.transplants()
            ],
        }
        for donor in instance.allDonors()
    }
    return json.dumps({"data": donors})


def ours(text: str) -> list[float]:
    pool = EXAMPLE["Pool"](json.loads(text)["data"])
    result = pool.solve()
    assert result.outcome == "optimal"
    return [float(value) for value in pool.values(result)]


def theirs(text: str) -> list[float]:
    objectives = [model.EffectiveTwoWay(), model.TransplantCount(), model.ThreeWay(), model.BackArcs(), model.UKScore()]
    scheme = programme.Programme(objectives, 3, 3, "UK", build_alt_embed=2, full_details=False)
    return [round(value, 5) for value in scheme.solve_single(fileio.parse_json(text))[0].values]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sizes", nargs="*", type=int, help="numbers of recipients")
    parser.add_argument("--alone", nargs="*", type=int, default=[], help="sizes that only the example solves")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    for size in args.sizes + args.alone:
        for seed in range(args.seeds):
            text, row = generated(size, seed), dict[str, object](recipients=size, seed=seed)
            for solve in [ours, theirs] if size in args.sizes else [ours]:
                began = time.perf_counter()
                row |= {solve.__name__: solve(text), f"{solve.__name__}_seconds": round(time.perf_counter() - began, 3)}
            print(json.dumps(row), flush=True)


if __name__ == "__main__":
    main()
