"""The ward document and its parts. `ward.WardDocument` is the whole."""
