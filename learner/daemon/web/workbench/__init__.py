"""The texts that `serve` has open, and the routes by which the page checks and saves them."""
