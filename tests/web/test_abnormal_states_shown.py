"""Suppressed alarms, substitutes and bypasses on the operator page."""

from pathlib import Path

from playwright.sync_api import expect
from served import Served
from web.client import Client
from web.test_page import button, enter, open_faceplate


def test_an_engineer_substitutes_a_value_and_the_page_says_what_is_suppressed_and_blind(page):
    with Served(Path(__file__).parents[1] / "history" / "pump_house.yaml", "--paused") as served:
        client = Client(served.http)
        faceplate = open_faceplate(page, client, "TT-3")
        button(faceplate, "Manual").click()
        expect(button(faceplate, "Manual")).to_have_attribute("aria-pressed", "true")
        enter(faceplate.get_by_label("TT-3.Substitute"), "33")
        expect(faceplate.locator("[data-point='TT-3.PV']")).to_have_text("33.0 SUB")
        client.call("Step", 1)
        page.goto(f"{client.url}/#/alarms")
        expect(page.get_by_role("row").filter(has_text="Flow low")).to_contain_text("Active, suppressed by XV-1.OP off")
        expect(page.get_by_role("row").filter(has_text="TT-3 has a substitute")).to_contain_text("not acknowledged")
        assert client.ask("block", name="TZ-3").json["points"][0]["name"] == "TZ-3.Tripped"  # which stands for the tag
        assert client.metric("alarms_active", priority="medium") == 0
