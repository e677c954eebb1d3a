"""Tables, a file for each subject."""
