"""What has been learned: words, their analyses and the statistics drawn from them."""
