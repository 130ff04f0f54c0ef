"""Fills in the gradebook exports of Canvas, Moodle, Brightspace and Blackboard."""

from .filling import LONGEST_TITLE, MOST_MEGABYTES, Filled, Graded, fill_grades, rounded

__all__ = ["LONGEST_TITLE", "MOST_MEGABYTES", "Filled", "Graded", "fill_grades", "rounded"]
