"""The equipment library, and matching to it the names that contractors write."""
