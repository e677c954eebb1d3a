"""Quality against time, from the trials of the `curtois` experiment."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from benchmarks.engine.experiments import SECONDS, three_seeds
from benchmarks.engine.instances import CURTOIS
from benchmarks.engine.trials import CPSAT, Trial, Trials

PICTURE = Path(__file__).parents[2] / "docs/images/engine.png"
_SHOWN = (7, 8, 12, 13, 15, 19)


def plot(run: Trials) -> None:
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    for panel, number in zip(panels.flat, _SHOWN, strict=True):
        name = f"Instance{number}"
        median = three_seeds(run, name, SECONDS, CURTOIS[number])[1]
        for label, outcome in (("auto", median), ("CP-SAT", run(Trial(CPSAT, name, SECONDS)))):
            if outcome.trace:
                times, penalties = zip(*outcome.trace, (SECONDS, outcome.trace[-1][1]), strict=True)
                gaps = [100 * (penalty / CURTOIS[number] - 1) for penalty in penalties]
                panel.step(times, gaps, where="post", label=label, linewidth=2)
        panel.set(title=name, xscale="log", xlim=(0.15, SECONDS))
        panel.set_yscale("symlog", linthresh=1, linscale=0.5)
        panel.set_ylim(-0.2, 3000)
        panel.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g} s"))
        panel.yaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{gap:g}%"))
        panel.grid(alpha=0.3)
    panels[0, 0].legend()
    figure.supylabel("penalty above the best known")
    figure.savefig(PICTURE, dpi=100)
