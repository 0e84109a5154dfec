"""Unit root tests, and the split of an integrated series into trend and cycle."""
