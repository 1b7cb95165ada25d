"""The figures of a bank or a lowpass, gathered into a report."""
