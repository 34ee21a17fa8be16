"""Recognition of two-factorisable contexts (Dürrschnabel and Stumme 2023)."""
