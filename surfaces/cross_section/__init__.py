"""The quick calculator for one cross-section of a road."""
