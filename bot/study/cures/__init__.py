"""Find changes to a request that clear its conflicts."""
