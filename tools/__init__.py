"""What builds and maintains the book. tslib never imports it."""
