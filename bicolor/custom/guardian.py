"""A script that runs a command, and ends it and all that it started once its own standard input closes.

    python guardian.py FOLDER COMMAND...

The system closes that pipe however the lab's process ends, so nothing outlives even a killed one.
Given a FOLDER, it prints one byte as the command starts, and deletes the folder in the end.
Given an empty one, it passes its input on to the command.
It imports nothing of bicolor, so that it starts in a few milliseconds.
"""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import threading

CANNOT_START = 127


def end(child: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(child.pid, signal.SIGKILL)
        elif child.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(child.pid)], capture_output=True, check=False)
    child.kill()


def watch(child: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(OSError):
        while data := os.read(0, 1 << 16):
            while child.stdin and data:
                data = data[child.stdin.write(data) :]
    end(child)


def main(folder: str, *command: str) -> int:
    try:
        if folder:
            os.write(1, b"\n")
        stdin = subprocess.DEVNULL if folder else subprocess.PIPE
        child = subprocess.Popen(command, stdin=stdin, bufsize=0, start_new_session=True)
        for request in (signal.SIGTERM, signal.SIGINT):
            signal.signal(request, lambda *_: end(child))
        threading.Thread(target=watch, args=(child,), daemon=True).start()
        status = child.wait()
        end(child)
        return status if status >= 0 else 128 - status
    except OSError as error:
        print(error, file=sys.stderr, flush=True)
        return CANNOT_START
    finally:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
