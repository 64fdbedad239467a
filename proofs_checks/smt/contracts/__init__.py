"""The boxes meet their contracts, with the rules of the paper, on a box or not."""
