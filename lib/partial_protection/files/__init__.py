"""Other people's files in; designs and tables out. docs/formats.md has an example of each format.

`_formats.recognise` hands a file to the parser of its format, which fills a `Contents`. Then `network` or `demands`
builds the result from that.
"""
