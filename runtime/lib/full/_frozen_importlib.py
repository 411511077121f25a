"""Setting up the import protocol puts the real module in this one's place in sys.modules."""
__import__("_import_protocol")
