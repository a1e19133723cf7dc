"""The Layer-II core: one check node, for any matrix."""
