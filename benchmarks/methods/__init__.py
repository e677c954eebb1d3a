"""The five published methods, measured as their papers measured them.

    python -m benchmarks.methods [EXPERIMENT ...] [--scale 0.1]

Each experiment prints its tables of docs/methods.md. All but `clock` stop at a number of
iterations, so their figures are the same on any machine. WARDROTA_DATA names the public data.
"""
