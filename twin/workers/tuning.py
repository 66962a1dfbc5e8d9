"""The worker that gathers the samples of step and relay tests, and turns each finished test into a proposal."""

import asyncio
from collections.abc import Sequence
from typing import Any

import numpy as np

from controllers.tuning.tuner import Tuner, TunerState, conclude, interrupt
from twin.config.plant import Instance
from twin.engine.commands import SYSTEM, Actor, Call, Command, Invoke, Result
from twin.engine.engine import Engine, Notice
from twin.engine.link import Link
from twin.workers.analyst import Analyst
from twin.workers.scheduler import Scheduler

INTERVAL = 0.5


def _deliver(engine: Engine, row: int, test: int, proposal: dict[str, Any] | None, broken: bool) -> None:
    instance = engine.plant.of_type(Tuner)[row]
    tuner = engine.image.record(instance)
    if tuner.tests == test:  # or another test has begun meanwhile
        tuner.stamp = engine.now()
        if broken:
            interrupt(tuner)
        else:
            conclude(tuner, proposal)
        engine.touch(instance)


class TuningWorker:
    def __init__(self, link: Link, analyst: Analyst) -> None:
        self._link, self._analyst = link, analyst
        self._samples: dict[tuple[int, int], list[tuple[float, float, float]]] = {}  # by row and number of the test
        self._busy = asyncio.Lock()

    def hear(self, event: Any) -> None:
        if not isinstance(event, Notice) or (instance := self._link.plant.instances[event.index]).block is not Tuner:
            return
        tuner = event.record(self._link.plant)
        key = instance.row, tuner.tests
        if tuner.state not in (TunerState.RUNNING, TunerState.ANALYSING):
            self._samples.pop(key, None)
        elif tuner.samples <= len(samples := self._samples.setdefault(key, [])) + 1:
            samples[tuner.samples - 1 :] = [(tuner.elapsed, tuner.loop.pv, tuner.force.value)]  # a Restore goes back

    async def update(self) -> None:
        async with self._busy:
            states = self._link.image.array(Tuner)["state"]
            for row in np.flatnonzero((states == TunerState.RUNNING) | (states == TunerState.ANALYSING)):
                await self._attend(self._link.plant.of_type(Tuner)[row])

    async def after_step(self, actor: Actor, commands: Sequence[Command], results: Sequence[Result]) -> None:
        """The proposal of a test that ends within a step is among that step's results."""
        if any(isinstance(command, Call) and command.name == "Simulation.Step" for command in commands):
            await self.update()

    async def _attend(self, instance: Instance[Tuner]) -> None:
        tuner = self._link.image.record(instance)
        test, proposal = tuner.tests, None
        samples = self._samples.get((instance.row, test), [])[: tuner.samples]
        broken = len(samples) < tuner.samples
        if not broken:
            if tuner.state != TunerState.ANALYSING:
                return
            given = tuner.loop.span, instance.every * self._link.plant.scan, tuner.closed_loop_time
            proposal = await self._analyst.run("propose_tuning", np.array(samples), *given)
        self._samples.pop((instance.row, test), None)
        await self._link.submit([Invoke(_deliver, (instance.row, test, proposal, broken))], SYSTEM)


def watch_tuners(link: Link, scheduler: Scheduler, analyst: Analyst) -> None:
    if link.plant.of_type(Tuner):
        worker = TuningWorker(link, analyst)
        link.on_event.append(worker.hear)
        link.on_results.append(worker.after_step)
        scheduler.every(INTERVAL, worker.update)
