"""The grammar as a linguist would describe it, worked out from a state when it is asked for."""
