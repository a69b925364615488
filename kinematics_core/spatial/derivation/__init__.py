"""A spatial mechanism's vector equations at one position, in an order that solves them."""
