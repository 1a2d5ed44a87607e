"""Learners for what a registry offers and stores. They come first, because no verdict can be judged without them."""
