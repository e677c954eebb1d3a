"""Brings spreadsheets into a ward. `solvers.sheets` understands them; this compares and saves.

There is a planner for each kind of sheet. It reads the ward, writes nothing, and returns a `Plan`.
"""
