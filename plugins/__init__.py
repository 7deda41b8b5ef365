"""The built-in generators and voters."""
