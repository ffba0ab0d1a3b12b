"""The last layer: the `nx-ebsl` command, a thin shell over the library.

A run goes through these files, which `main` calls in this order:

arguments   the flags; `flag_values` reads their text, and `conflicts` checks them
loading     the files, as a log
question    the log and the flags, as a model with an observer and a target;
            `lists` reads the seeds, the blocked nodes and the known answers,
            and `edits` what is added, with the `removals`
answers     one file for each kind of question, which calls the library
output      tables, CSV and JSON; `gephi` writes graphs, and `formats` names them all
streams     where all of that goes

`flags` words the library's messages with flags in the place of keywords.
"""
