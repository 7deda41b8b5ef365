"""The cut voters of version 1.0, which read its own table of cuts."""
