"""Lists and matrices. `cells` or `workbooks` finds the cells, `layout` says what they are, and `entries` reads them."""
