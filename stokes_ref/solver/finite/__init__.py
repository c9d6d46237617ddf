"""All that the solver knows of water of finite depth."""
