"""The solitary wave, as a periodic wave so long that its trough is still water."""
