import argparse
import os
from pathlib import Path

import benchmarks.engine
from benchmarks.engine import experiments
from benchmarks.engine.plot import plot
from benchmarks.engine.trials import Trials

EXPERIMENTS = {
    "curtois": experiments.curtois,
    "plot": plot,
    "large": experiments.large,
    "wards": experiments.wards,
    "fronts": experiments.fronts,
    "peer": experiments.peer,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=benchmarks.engine.__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("experiments", nargs="*", help=f"of {', '.join(EXPERIMENTS)}; else all")
    parser.add_argument("--results", type=Path, default=Path("build/engine.jsonl"))
    args = parser.parse_args()
    if unknown := set(args.experiments) - EXPERIMENTS.keys():
        parser.error(f"there is no experiment {min(unknown)!r}")
    if "WARDROTA_DATA" not in os.environ:
        parser.error("set WARDROTA_DATA to the folder that holds curtois/ and wards/")
    trials = Trials(args.results)
    for name in args.experiments or EXPERIMENTS:
        EXPERIMENTS[name](trials)


if __name__ == "__main__":
    main()
