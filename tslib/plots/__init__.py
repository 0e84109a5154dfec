"""Figures and the house style. Matplotlib is imported only when something is drawn."""
