"""Reports: one document model, its PDF, Word and on-screen forms, and the figures that go in them."""
