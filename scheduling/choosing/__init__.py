"""From an archive of candidates to a choice, in the ward's own words."""
