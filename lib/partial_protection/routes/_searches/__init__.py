"""The searches behind `RouteFinder`. They see nodes as numbers."""
