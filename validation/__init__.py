"""The paper's experiments, the benchmark and the campaign. Run them from a checkout."""
