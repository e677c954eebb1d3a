"""Pages, a file for each subject, each with its own `urlpatterns`."""
