"""The grader.

    command.py      the command line, and the report on one submission
    gradebook.py    a folder of submissions, and its CSV
    exercises.py    what each exercise does with a case
    running.py      runs a submission within limits
    answers.py      compares an answer with the right one
    back_end.py     judges liveness and register allocation

The last two start no process and read no file, so they can run wherever Python does.
"""
