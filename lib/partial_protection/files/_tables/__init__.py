"""Lists and matrices.

`delimiters` or `workbooks` finds the cells, `layout` decides what they are, and `entries` reads them.
"""
