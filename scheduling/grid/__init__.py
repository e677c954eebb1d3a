"""The one grid: nurses down, dates across. Put one in a template with `{{ grid }}`.

`Grid` shows a roster and `RequestGrid` what was asked for. static/js/grid/editor.js makes either
editable.
"""

from scheduling.grid.requests import RequestGrid
from scheduling.grid.roster import Grid

__all__ = ["Grid", "RequestGrid"]
