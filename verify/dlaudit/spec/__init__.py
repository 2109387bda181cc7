"""What the paper defines and promises, written once. See docs/architecture.md."""
