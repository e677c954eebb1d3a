"""The default engine against CP-SAT, the best known values and the five published methods.

    WARDROTA_DATA=... python -m benchmarks.engine [EXPERIMENT ...]

It needs the `benchmark` extra. Each trial has a process and all the cores to itself. Finished
trials are kept in the results file and not run again, so delete that file to measure afresh.
"""
