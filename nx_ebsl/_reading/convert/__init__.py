"""Stage 4: a table and its plan, as numbers, names and times.

ratings  runs the others, and joins what they give
columns  the columns by their roles: kinds, directions, topics and times
unrated  leaves out the rows that hold no rating
numbers  cells as numbers
amounts  those numbers as positive and negative evidence
outcomes the stars or the classes, where the user asks for them
names    the nodes
"""
