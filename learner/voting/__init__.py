"""GEN and EVAL, and what rests on their votes: lessons, questions, alternatives and reasons."""
