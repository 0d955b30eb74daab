"""The second executor of the core: the same meaning as evaluate/, over columns of integers.

Each row is a lane. What depends only on members and dates is held once for each distinct key; what depends on
quantities is built as a graph and run over blocks that fit the cache. It never words a refusal: it marks the rows,
and evaluate/ says why.
"""
