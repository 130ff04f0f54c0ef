"""An instructor's markets: creating, cloning, resetting and archiving them, and their console."""
