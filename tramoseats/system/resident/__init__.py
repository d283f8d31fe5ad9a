"""A warm process that runs commands for thin clients, each call in a forked child of its own.

A call goes like this, on a local socket:

1. The client sends a request, with the descriptors of its standard streams and of its folder.
2. The child takes them on and answers READY. Until then nothing has happened, and the client may run the command itself.
3. The client sends GO, and from then on never does.
4. The child runs the command and sends its exit status. It stops, as after Ctrl-C, when the client's end closes.

`place` and `client` load at every call, so they import only what Python has loaded already, and two C modules.
"""

READY = b"R"
GO = b"G"
PATIENCE = 10  # seconds that either side waits for the other before GO; a new process takes a few to warm up
LENGTH_BYTES = 4  # a request begins with its length
# Requests for the process itself, in place of a command's name
STATUS = "status"
STOP = "stop"
