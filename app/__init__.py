"""The application: the command line, the window, the document and the workers."""
