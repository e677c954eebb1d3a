"""The forms of the ward's pages, one file for each subject."""
