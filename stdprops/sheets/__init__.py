"""The one reader of users' tables and logs, and the writers of CSV and xlsx."""
