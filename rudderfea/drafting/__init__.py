"""Completing a brief: every part drawn round the sizes that the rule checks ask for."""
