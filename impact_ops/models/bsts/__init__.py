"""The Bayesian structural time series of Brodersen et al. (2015)."""
