"""From a ward document to rows. `scheduling.importing` adds the period and its history."""
