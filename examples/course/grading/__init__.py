"""The grader.

    command.py      the command line, and the report on one submission
    gradebook.py    a folder of submissions, and its CSV
    running.py      reads the cases, and runs a submission within limits
    exercises.py    what each exercise does with a case
    answers.py      compares an answer with the right one
    back_end.py     judges liveness and register allocation

The last three start no process and read no file, so the playground runs them too.
"""
