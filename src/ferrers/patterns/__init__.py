"""What is exact and polynomial: the PQR tree, recognition, and fits for fixed orders."""
