"""The OPC UA driver, against node-opcua."""

import json
import os
import signal
import socket
import subprocess
import threading
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from field.plc import scan_until
from served import wait_until

from twin.errors import UserError
from twin.field import Quality
from twin.field.exchange import Exchange


@pytest.fixture(scope="module")
def upstream(node, tmp_path_factory):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [node, Path(__file__).with_name("upstream.js"), tmp_path_factory.mktemp("upstream"), str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        said = []
        lines = (json.loads(line) for line in process.stdout if line.startswith('{"'))
        threading.Thread(target=said.extend, args=(lines,), daemon=True).start()
        try:
            wait_until(lambda: said or process.poll() is not None)
            yield SimpleNamespace(port=port, process=process, said=said, certificate=said[0]["certificate"])
        finally:
            process.kill()


@pytest.fixture
def join(upstream, connect, tmp_path):
    def start(tags, keys="timeout: 20 s", password="secret", certificate=upstream.certificate):
        (tmp_path / "password").write_text(f"{password}\n")
        text = f"""
devices:
  dcs: {{driver: opcua, url: "opc.tcp://127.0.0.1:{upstream.port}", namespace: "urn:test:plant", poll: 50 ms,
        retry: 0.1 s, server_certificate: "{certificate}", user: dcs, password: {{file: password}}, {keys}}}
tags:
{tags}"""
        return connect(text, partial(Exchange, data_dir=tmp_path))

    return start


FLOW = "  FT-101: {range: [0, 20], source: {device: dcs, node: Flow}}\n"


def quality(engine, name="FT-101.PV"):
    return engine.image.read(name).quality


def test_values_qualities_and_times_pass_through_and_writes_take_the_nodes_type(join, upstream):
    sources = ["Broken", "Doubtful", "Text", "Missing", "nsu=urn:test:nowhere;s=Flow", "nsu=urn:test:plant;s=Flow"]
    engine = join(
        FLOW
        + "".join(
            f"  TT-20{at}: {{range: [0, 9], source: {{device: dcs, node: '{one}'}}}}\n"
            for at, one in enumerate(sources)
        )
        + "  FV-101: {target: {device: dcs, node: i=1001, raw: [0, 10000]}}\n"
        + "  FV-102: {target: {device: dcs, node: Locked}}\n"
        + "  XV-103: {type: discrete_output, target: {device: dcs, node: Pump}}\n",
        "timeout: 20 s, heartbeat: {node: Beat, period: 0.1 s}",
    )
    assert engine.image.read("FT-101.PV") == (5.5, Quality.GOOD, datetime(2020, 1, 1, tzinfo=UTC).timestamp())
    assert [quality(engine, f"TT-20{at}.PV") for at in range(6)] == [
        Quality.BAD_SENSOR_FAILURE,
        Quality.UNCERTAIN,
        *[Quality.BAD_CONFIGURATION] * 3,
        Quality.GOOD,
    ]
    assert (engine.read("FV-101.OP"), engine.read("XV-103.OP"), engine.read("Device.dcs.BadChannels")) == (37, True, 3)

    for name, value in (("FV-101.OP", 62.504), ("FV-102.OP", 50), ("XV-103.OP", False)):
        engine.write(name, value)
    scan_until(engine, lambda: engine.read("FT-101.PV") == 6.25)
    scan_until(engine, lambda: quality(engine, "FV-102.OP") == Quality.BAD_CONFIGURATION)
    scan_until(engine, lambda: {"node": "s=Beat", "value": 2} in upstream.said)
    assert {"node": "i=1001", "value": 6250} in upstream.said
    assert {"node": "s=Pump", "value": False} in upstream.said


def test_a_value_that_the_nodes_type_cannot_hold_is_refused_and_not_wrapped(join, upstream):
    engine = join("  FV-101: {target: {device: dcs, node: Switch}}\n")
    engine.write("FV-101.OP", 51)
    scan_until(engine, lambda: quality(engine, "FV-101.OP") == Quality.BAD_CONFIGURATION)
    assert {"node": "s=Switch", "value": True} not in upstream.said


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_server_that_hangs_is_noticed_and_joined_again(join, upstream):
    engine = join(FLOW, "timeout: 1 s, security: sign, policy: Aes256_Sha256_RsaPss")
    scan_until(engine, lambda: quality(engine) == Quality.GOOD)
    upstream.process.send_signal(signal.SIGSTOP)
    try:
        scan_until(engine, lambda: quality(engine) == Quality.BAD_NO_COMMUNICATION)
    finally:
        upstream.process.send_signal(signal.SIGCONT)
    scan_until(engine, lambda: quality(engine) == Quality.GOOD)


def test_a_wrong_password_or_an_unknown_server_gives_no_values(join, tmp_path, capfd):
    assert quality(join(FLOW, password="guess")) == Quality.BAD_CONFIGURATION
    impostor = join(FLOW, "timeout: 1 s", certificate=tmp_path / "pki" / "own" / "certificate.der")
    assert quality(impostor) >= Quality.BAD
    assert "guess" not in capfd.readouterr().err


def test_a_missing_secret_stops_the_start(connect):
    with pytest.raises(UserError, match=r"password of device dcs.*NO_SUCH_PASSWORD is not set"):
        connect(f"""
devices:
  dcs: {{driver: opcua, url: "opc.tcp://dcs", namespace: u, security: none,
        user: a, password: {{env: NO_SUCH_PASSWORD}}}}
tags:
{FLOW}""")
