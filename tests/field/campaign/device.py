"""A field device's memory and misbehaviour, whatever its protocol."""

from collections import Counter, deque

from .judge import FULL, Register, Valve

TIMEOUT = 0.4  # of each request, in the plant file
HAND, LOOP, FLOW, TEMPERATURE, RACK = 0, 20, 40, 60, 100  # far enough apart to be read singly, with like answers


class Device:
    """It has a valve in Manual, a valve under a PI law with an interlock, and two transmitters.

    A `rack` is so many more valves, at every other register, that move only at a stop.
    """

    def __init__(self, number, link, unit, clock, report, rack=0):
        self.number, self.link, self.unit, self.name = number, link, unit, f"{link.replace('-', '_')}_{unit}"
        self.report = lambda kind, text: report(kind, text, self)
        odd = number % 2 == 1
        self.hand = Valve(f"FV-{number}01", 2000, self.report, clock, safe=FULL if odd else 0)
        self.loop = Valve(f"FV-{number}02", 4500, self.report, clock, safe=None if odd else 0, reverse=number % 3 == 0)
        self.flow = Register(f"FT-{number}02", 7000 + 100 * number, self.report)
        self.temperature = Register(f"TT-{number}03", 9000, self.report)
        self.rack = [Valve(f"FV-{number}{10 + n}", 3500, self.report, clock, safe=FULL) for n in range(rack)]
        self.valves = {HAND: self.hand, LOOP: self.loop} | {RACK + 2 * n: one for n, one in enumerate(self.rack)}
        self.registers = self.valves | {FLOW: self.flow, TEMPERATURE: self.temperature}
        self.hand_loop, self.auto_loop, self.interlock = f"FIC-{number}01", f"FIC-{number}02", f"FZ-{number}02"
        self.states = set()  # faults that last
        self.mishaps = deque()  # faults that each spoil one answer: (kind, seconds, whether it waits for a write)
        self.struck = Counter()  # the faults that met a request
        self.hang_up = self.changed = lambda: None  # for its link to set

    def has(self, state):
        self.struck.update({state} & self.states)
        return state in self.states

    def next_mishap(self, writing):
        """What happens to this request's answer, and how long the answer takes."""
        if self.has("dead") or "booting" in self.states:
            return "missing", 0.0
        if self.mishaps and (writing or not self.mishaps[0][2]):
            kind, seconds, _ = self.mishaps.popleft()
            self.struck[kind] += 1
            return kind, seconds
        return "", TIMEOUT / 2 if self.has("slow") else 0.0

    def read(self, address):
        if address in self.valves:
            return self.valves[address].raw(self.valves[address].held)
        return self.registers[address].held if address in self.registers else 0

    def write(self, address, raw, take=True):
        if address not in self.valves:
            self.report("unasked write", f"{raw} was written to {address}, which is no output")
            return
        valve = self.valves[address]
        if not take or self.has("ignoring") or self.has("wrong echo"):
            valve.receive(valve.raw(raw), None)
        else:
            valve.receive(valve.raw(raw), valve.raw(raw // 10 * 10 if self.has("rounding") else raw))
        self.changed()

    def measure(self, temperature):
        self.temperature.set(temperature)
        self.changed()

    def reboot(self):
        self.struck["reboot"] += 1
        self.states.add("booting")
        self.hang_up()
        for valve in self.valves.values():
            valve.zero()
        self.changed()

    def mend(self):
        self.states.clear()
        self.mishaps.clear()
