"""Requests as the operator page makes them."""

import json
import ssl
import urllib.error
import urllib.request
from typing import NamedTuple

from prometheus_client.parser import text_string_to_metric_families


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        assert self.status == 200, self.body
        return json.loads(self.body)


class Client:
    def __init__(self, url, certificate=None, **headers):
        self.url, self.headers = url, headers
        tls = urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=certificate))
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), tls)

    def send(self, path, data=None, **headers):
        headers = {name.replace("_", "-"): value for name, value in (self.headers | headers).items()}
        try:
            response = self._opener.open(urllib.request.Request(self.url + path, data, headers), timeout=120)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            return Answer(response.status, dict(response.headers), response.read())

    def ask(self, what, headers=(), **body):
        return self.send(
            f"/api/{what}", json.dumps(body).encode(), **{"Content_Type": "application/json", **dict(headers)}
        )

    def read(self, name):
        return self.ask("read", names=[name]).json["values"][0][0]

    def write(self, name, value):
        result = self.ask("write", name=name, value=value).json
        assert result["good"], result

    def call(self, method, *arguments):
        result = self.ask("call", name=f"Simulation.{method}", arguments=arguments).json
        assert result["good"], result

    def log_in(self, name, password):
        self.headers["Authorization"] = "Bearer " + self.ask("login", name=name, password=password).json["token"]

    def families(self):
        return list(text_string_to_metric_families(self.send("/metrics").body.decode()))

    def metric(self, name, **labels):
        """The value of the one series with these labels, or None."""
        samples = [
            sample for family in self.families() for sample in family.samples if sample.name == f"looptwin_{name}"
        ]
        found = [sample.value for sample in samples if labels.items() <= sample.labels.items()]
        assert len(found) <= 1
        return found[0] if found else None
