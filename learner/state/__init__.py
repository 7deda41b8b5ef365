"""The state folder: snapshots, the journal, the record of files learned, and exports."""
