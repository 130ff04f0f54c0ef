"""A course of ten weeks from the shipped lessons, exercises and cases, which an instructor copies and dates."""
