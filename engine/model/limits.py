"""How large an input may be. The parser has its own limits on an expression."""

MAX_DIMENSION = 8
MAX_COSETS = 1024
MAX_MATRIX_ENTRY = 10_000
MAX_CELLS = 1_000_000  # in a user's grid
MAX_POSITION = 1_000_000  # of a tap, along any axis
