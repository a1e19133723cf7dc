"""The Layer-I core: the paper's decoder, with its shuffle networks."""
