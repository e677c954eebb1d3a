from pathlib import Path

import benchmarks.engine
from benchmarks.engine import experiments
from benchmarks.engine.plot import plot
from benchmarks.engine.trials import Trials
from benchmarks.experiments import parser_of, public_data

EXPERIMENTS = {
    "curtois": experiments.curtois,
    "plot": plot,
    "large": experiments.large,
    "wards": experiments.wards,
    "fronts": experiments.fronts,
    "peer": experiments.peer,
}


def main() -> None:
    parser = parser_of(benchmarks.engine.__doc__, EXPERIMENTS)
    parser.add_argument("--results", type=Path, default=Path("build/engine.jsonl"))
    args = parser.parse_args()
    public_data()  # asked for here, and not in each trial's process
    trials = Trials(args.results)
    for name in args.experiments:
        EXPERIMENTS[name](trials)


if __name__ == "__main__":
    main()
