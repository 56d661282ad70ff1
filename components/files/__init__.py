"""What leaves a lab: its downloads, and the offline lesson."""
