"""Moving bodies, measures of their poses, and equations in those measures."""
