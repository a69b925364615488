def finish(search):
    pass
