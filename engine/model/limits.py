"""How large an input may be. The parser has its own limits on an expression."""

MAX_DIMENSION = 8
MAX_COSETS = 1024
MAX_MATRIX_ENTRY = 10_000
MAX_CELLS = 1_000_000  # in a user's grid
MAX_POSITION = 1_000_000  # of a tap, along any axis
MAX_PARAMETERS = 1000
MAX_RADICALS = 256  # different square roots in one filter
MAX_INDEPENDENT_ROOTS = 8  # in a lowpass, which is divided by its sum: each one doubles the length of the quotient
MAX_GRID_BITS = 2**31  # of a grid's taps over their common denominator, which is how a polynomial holds them

# A bank is much larger than its lowpass. No file is written past these, so every file of ours can be read.
MAX_FILE_BYTES = 256 * 2**20
MAX_TEXT_BYTES = 32 * 2**20  # of a table of coefficients
MAX_FILTERS = 5000  # on one side
MAX_BANK_CELLS = 20_000_000  # in the bounding boxes of all filters
MAX_BANK_POSITION = 16 * MAX_POSITION
