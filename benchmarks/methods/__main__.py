import argparse
import sys
import time

import benchmarks.methods
from benchmarks.methods import annealing, clock, seamo, tabu, wards, weekly

EXPERIMENTS = {
    "seamo-r": seamo.run,
    "indirect-ga": weekly.run_indirect_ga,
    "chee": weekly.run_chee,
    "pareto-annealing": annealing.run,
    "compromise-tabu": tabu.run,
    "wards": wards.run,
    "clock": clock.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=benchmarks.methods.__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("experiments", nargs="*", help=f"of {', '.join(EXPERIMENTS)}; else all")
    parser.add_argument("--scale", type=float, default=1, help="below 1 for a quick trial")
    args = parser.parse_args()
    if unknown := set(args.experiments) - EXPERIMENTS.keys():
        parser.error(f"there is no experiment {min(unknown)!r}")
    for name in args.experiments or EXPERIMENTS:
        began = time.process_time()
        EXPERIMENTS[name](args.scale)
        print(f"{name}: {time.process_time() - began:.0f} CPU-seconds\n", file=sys.stderr)


if __name__ == "__main__":
    main()
