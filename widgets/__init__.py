"""Editors and panels. Each shows or edits one engine value, and computes nothing."""
