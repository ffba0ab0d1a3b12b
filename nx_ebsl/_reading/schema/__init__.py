"""Stage 3: what the cells mean. `plan` asks each of the others one question.

header       Which row is the header, if any?
extent       Which rows are data?
first_row    May a first row that was read as a rating be something else?
matrix       Is the table a matrix?
as_given     Which roles do the user's options give the columns?
by_name      Which roles does the header give them?
by_position  Which roles do they have without a header?
side         Which columns hold kinds, signs, directions, times and topics?
unused       May a column that has no role matter all the same?
"""
