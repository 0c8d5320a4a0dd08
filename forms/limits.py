"""How much one mail's forms may hold. All are set well above real use."""

MB = 1024 * 1024

MAX_FILE_MB = 35
MAX_UNPACKED_MB = 200
MAX_SECTORS = 5_000
MAX_CELLS = 100 * MAX_SECTORS  # filled ones, in a file
MAX_TEXT_LENGTH = 500

# What the process that parses them is allowed.
MAX_MEMORY_MB = 1024
MAX_SECONDS = 60

# A network's table, which only staff import.
MAX_TABLE_MB = 600
MAX_TABLE_ROWS = 2_000_000
