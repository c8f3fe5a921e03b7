"""The case file: its tables and quantities, and building a design from it."""

from rudderfea.case.case import Case, load_case

__all__ = ["Case", "load_case"]
