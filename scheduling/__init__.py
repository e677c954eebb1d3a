"""What is done with a ward: periods, runs, candidates and rosters."""
