"""Reading what people bring: scenario files and LOBSTER message files."""
