"""The Django project and the `wardrota` command. Importing this package loads no Django."""
