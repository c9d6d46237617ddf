"""What users hold: the Wave, the choice of it, its units, its surface and its flow."""
