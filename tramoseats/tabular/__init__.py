"""CSV and Excel, in and out.

A table is read in five stages, which `read` runs in turn: `cells`, `block`, `axis`, `roles` and `series`.
"""
