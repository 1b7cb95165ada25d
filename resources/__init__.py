"""The example designs and the icon."""
