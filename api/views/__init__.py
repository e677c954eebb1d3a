"""The API's operations, one file for each subject."""
