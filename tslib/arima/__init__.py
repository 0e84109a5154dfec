"""Seasonal ARIMA models with regressors and missing values."""
