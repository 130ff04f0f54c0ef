"""What each person may see. Nothing leaves the server that has not passed through here."""
