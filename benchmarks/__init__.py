"""Scripts that measure speed. See docs/performance.md."""
