"""The program that fbb starts for a Python function.

A closure or a notebook's lambda cannot move to another process, so this passes each
message to the process that holds the function, and passes the answer back.
"""

import os
import socket
import sys


def main() -> None:
    port, secret = os.environ["FREIGHTBID_RELAY"].split()
    with socket.create_connection(("127.0.0.1", int(port))) as host, host.makefile("rb") as answers:
        host.sendall(f"{secret} {sys.argv[2]}\n".encode())
        answers.readline()
        for message in sys.stdin.buffer:
            host.sendall(message)
            answer = answers.readline()
            if not answer:
                sys.exit("the Python process that holds the policy has gone")
            if answer.strip():
                os.write(sys.stdout.fileno(), answer)


if __name__ == "__main__":
    main()
