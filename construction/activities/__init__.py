"""Activities: what work is done, where and when."""
