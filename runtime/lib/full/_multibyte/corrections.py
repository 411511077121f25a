class Corrections:
    def __init__(self): self.characters, self.codes = {}, {}
    def is_unused(self, code): return False
    def is_foreign(self, text): return False
CORRECTIONS = {}
