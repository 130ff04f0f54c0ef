"""What every feature needs to declare its API routes and its pages."""
