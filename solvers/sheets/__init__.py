"""Understands the spreadsheets that wards keep: staff lists, demand, requests and rosters.

`files` turns bytes into sheets of text. `lists` and `grids` find the table on a sheet, `dates` and
`names` say what its cells mean, and `staff`, `demand` and `entries` read one sort of table each.
None stops at a bad cell or guesses at a doubtful one: both go into a `Reading`.
"""
