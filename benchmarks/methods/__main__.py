import sys
import time

import benchmarks.methods
from benchmarks.experiments import parser_of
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
    parser = parser_of(benchmarks.methods.__doc__, EXPERIMENTS)
    parser.add_argument("--scale", type=float, default=1, help="below 1 for a quick trial")
    args = parser.parse_args()
    for name in args.experiments:
        began = time.process_time()
        EXPERIMENTS[name](args.scale)
        print(f"{name}: {time.process_time() - began:.0f} CPU-seconds\n", file=sys.stderr)


if __name__ == "__main__":
    main()
