"""What words are made of: morphemes, the processes that join them, and the choice of a parse."""
