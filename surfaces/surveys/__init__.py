"""Surveys that measure the noise of road surfaces, and the corrections that come from them."""
