"""The wave on the slit map: its equation, its solution, the evidence, and its flow."""
