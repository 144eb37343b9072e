"""src/halpern/methods/scaled on tensors. The reasons are given there, and a test holds the two together."""
