"""The largest input that Wardrota takes. Each is well above what a ward brings."""

FILE_BYTES = 20 * 1024 * 1024
NURSES = 1_000
DAYS = 400
SHIFT_TYPES = 64
RULES = 20_000
REQUESTS = 200_000
DEMAND_LINES = 50_000

# Checked before a file is parsed, so that a huge one is refused at once.
TEXT_LINES = 300_000
JSON_VALUES = 2_000_000
XML_TAGS = 300_000
XML_DEPTH = 32

# Spreadsheets. A sheet is measured from A1 to its farthest cell, however few cells lie between.
SHEETS = 100
SHEET_ROWS = 100_000
SHEET_COLUMNS = 702  # up to column ZZ
SHEET_CELLS = 2_000_000  # of all the sheets of a file together
UNPACKED_BYTES = 50 * 1024 * 1024

# Days of the previous roster that a nurse may carry into a period.
HISTORY_DAYS = 56

# A pattern is matched inside one 64-bit word, and the words of a long row have to overlap by it.
PATTERN_DAYS = 48

# Keeps the sum of all costs far inside what a 64-bit float counts exactly.
WEIGHT = 1_000_000
