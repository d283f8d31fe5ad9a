"""A warm process that runs commands for thin clients. The server hands each call to a worker that it has forked.

The client is `launcher.c`. A call goes like this, on a local socket:

1. The client sends a request, with the descriptors of its standard streams and of its folder.
2. The worker takes them on and answers READY. Until then nothing has happened, and the client may run the command itself.
3. The client sends GO, and from then on never does.
4. The worker runs the command and sends its exit status. It stops, as after Ctrl-C, when the client's end closes.
"""

READY = b"R"
GO = b"G"
PATIENCE = 10  # seconds that either side waits for the other before GO; a new process takes a few to warm up
# Requests for the process itself, in place of a command's name. Their one argument is the installation that is meant.
STATUS = "status"
STOP = "stop"
