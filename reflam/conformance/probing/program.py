"""A solver that is a program: started for each probe, it speaks over its standard streams."""

import contextlib
import os
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import IO

from reflam.conformance.probing.dialogue import Dialogue, Misbehaviour
from reflam.conformance.reading.numerals import read_numeral
from reflam.conformance.reading.options import MAX_LINE, quote

MAX_OUTPUT = 20_000_000  # bytes on either stream, in one probe
_POLL = 0.05  # seconds
_MAX_UNANSWERED = 100  # requests after the input has ended


@dataclass(frozen=True)
class Program:
    command: Sequence[str]
    timeout: float
    boxes: bool = False  # whether its first line ends with the bounds

    def __call__(self, dialogue: Dialogue) -> None:
        with contextlib.closing(_Child(self.command)) as child:
            child.listen()
            try:
                self._serve(child, dialogue)
            except Misbehaviour as fault:
                child.close()
                said = f". Its last words were {child.last_words!r}" if child.last_words else ""
                raise Misbehaviour(f"{fault}{said}") from None

    def _serve(self, child: "_Child", dialogue: Dialogue) -> None:
        probe = dialogue.probe
        header = (len(probe.x0), probe.gamma, probe.theta, probe.delta, probe.c, probe.max_evals)
        sides = zip(*probe.bounds, strict=True) if self.boxes else ()
        child.send(*header, *map(float, chain(probe.x0, probe.alpha0, *sides)))
        hang = (
            f"neither asked for a value nor stopped for {self.timeout:g} s. It must flush its "
            "output after each eval line; if it is just slow, raise --timeout"
        )
        while not dialogue.spent:
            request = child.request(time.monotonic() + self.timeout, hang)
            if request is None:
                if status := child.status:
                    how = f"signal {-status}" if status < 0 else f"exit code {status}"
                    raise Misbehaviour(f"crashed with {how} after {len(dialogue.rows)} evaluations")
                if not dialogue.rows:
                    raise Misbehaviour("evaluated nothing: it printed no line 'eval x_1 ... x_n'")
                return
            point = [read_numeral(word) for word in request.split()[1:]]
            if None in point:
                raise Misbehaviour(f"printed {quote(request)}, which is not 'eval' and numbers")
            child.send(dialogue.evaluate([numeral for numeral in point if numeral is not None]))

        # However it takes the end of its input, with an error too, it must stop.
        child.end_input()
        deadline, stays = time.monotonic() + self.timeout, "did not stop when its input ended"
        for _ in range(_MAX_UNANSWERED):
            if child.request(deadline, stays) is None:
                return
        raise Misbehaviour(stays)


class _Child:
    """A process in a group of its own, so that what it starts can be ended with it."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        assert self._process.stdin is not None
        self._input = self._process.stdin
        self._requests: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._flooded = self._silent = False
        self._said = {True: "", False: ""}
        self._listeners: list[threading.Thread] = []

    def listen(self) -> None:
        """Starting a thread waits for it, so a Ctrl-C here must already lead to `close`."""
        for stream, is_output in ((self._process.stdout, True), (self._process.stderr, False)):
            listener = threading.Thread(target=self._listen, args=(stream, is_output), daemon=True)
            listener.start()
            self._listeners.append(listener)

    @property
    def status(self) -> int | None:
        return self._process.poll()

    @property
    def last_words(self) -> str:
        return self._said[False] or self._said[True]

    def send(self, *numbers: float) -> None:
        # A probe's answers are far smaller than a pipe's buffer, so this never blocks.
        with contextlib.suppress(OSError):
            self._input.write(" ".join(map(repr, numbers)).encode() + b"\n")
            self._input.flush()

    def end_input(self) -> None:
        with contextlib.suppress(OSError):
            self._input.close()

    def request(self, deadline: float, complaint: str) -> str | None:
        """Its next eval line, or None once it has exited."""
        while not self._flooded:
            exited = self.status is not None
            if self._silent:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(_POLL)
                    return None
            else:
                try:
                    if (line := self._requests.get(timeout=_POLL)) is not None:
                        return line
                    self._silent = True
                except queue.Empty:
                    if exited:  # A process that it left behind holds the stream open.
                        self._kill()
            if time.monotonic() > deadline:
                raise Misbehaviour(complaint)
        raise Misbehaviour(
            f"flooded its output: the limits are {MAX_OUTPUT:,} bytes in a probe and "
            f"{MAX_LINE:,} in a line"
        )

    def _listen(self, stream: IO[bytes], is_output: bool) -> None:
        total = 0
        with stream:
            while data := stream.readline(MAX_LINE):
                total += len(data)
                if total > MAX_OUTPUT or len(data) == MAX_LINE:
                    self._flooded = True
                    return
                line = data.decode(errors="replace").lstrip("\ufeff").strip()
                if is_output and line.split(maxsplit=1)[:1] == ["eval"]:
                    self._requests.put(line)
                elif line:
                    self._said[is_output] = line[-200:]
        if is_output:
            self._requests.put(None)

    def _kill(self) -> None:
        with contextlib.suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()

    def close(self) -> None:
        self._kill()
        self._process.wait()
        self.end_input()
        for listener in self._listeners:
            listener.join(1)
