"""What is true of a ward: members, shifts, skills, contracts, nurses, demand, requests."""
