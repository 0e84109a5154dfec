"""What every method shares: input checks, lag polynomials, the optimiser and result types."""
