"""What any package may use: folders, errors, middleware, languages and the Redis client."""
