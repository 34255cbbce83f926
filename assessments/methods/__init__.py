"""Plain functions on numbers and arrays, usable without Django."""
