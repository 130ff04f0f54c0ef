"""How a round went: the leaderboard, each student's figures, charts and exports."""
