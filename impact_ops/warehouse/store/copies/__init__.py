"""Keeps a copy of the public tables and views in another database, for `results.publish_to`.

changes.py finds what differs from the copy's manifest, a Target sends it, and sync.py joins the two.
"""
