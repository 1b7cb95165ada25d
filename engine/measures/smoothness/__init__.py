"""How smooth a refinable function is, and whether its shifts are stable."""
