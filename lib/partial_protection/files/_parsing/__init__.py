"""What every format needs: a file's text, its values, and the `Contents` that a parser fills."""
