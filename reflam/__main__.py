from reflam.cli import main

code = main()
# CPython notes a Ctrl-C that lands in an `exec`, as when a dataclass is made. Under -m it then dies
# of the signal, though `main` has handled it, unless another `exec` has cleared the note.
exec("")
raise SystemExit(code)
