import re
import sys

from playwright.sync_api import expect

from tests.harness.server import SERVE, serving

QUIET = "method=quadrature&K=4&L=17&N=400"
OFFLINE = "net::ERR_|not connected"
BROKEN = """
from bicolor.cli import main
from bicolor.landscape import field_law

def fail(*arguments):
    raise ZeroDivisionError("in a kernel")

field_law.field_law = fail
main()
"""


def test_a_dropped_connection_comes_back_with_all_that_the_page_held(open_page):
    lab = open_page(QUIET, expected_errors=OFFLINE)
    lab.press("Find solutions")
    expect(lab.page.locator(".tabulator-row")).to_have_count(2)
    lab.page.route("**/bokeh.min.js*", lambda route: route.abort())  # as if the server were out of reach
    lab.page.evaluate("sockets.forEach(socket => socket.close())")
    expect(lab.page.locator("#offline")).to_contain_text("connection to the server is lost")
    lab.page.unroute("**/bokeh.min.js*")
    expect(lab.page.locator("#offline")).to_have_count(0)
    expect(lab.page.locator(".tabulator-row")).to_have_count(2)
    expect(lab.page).not_to_have_url(re.compile("session"))
    lab.type("L", "19")
    lab.wait_for_title("Complexity", "L = 19")
    lab.press("Find solutions")
    expect(lab.page.locator(".tabulator-row")).to_have_count(3)


def test_a_restart_restores_the_view(open_page):
    with serving() as server:
        lab = open_page(QUIET + "&view=tables", address=server.address, expected_errors=OFFLINE)
        lab.press("Theory")
        lab.type("L", "19")
        lab.type("m", "0.5")
        expect(lab.page).to_have_url(re.compile("view=theory&K=4&L=19&m=0.5"))
        title = lab.wait_for_title("Complexity", "L = 19;  m = 0.5: s")
    expect(lab.page.locator("#offline")).to_be_visible()
    with serving(port=server.port):
        expect(lab.page.locator("#offline")).to_have_count(0)
        lab.wait_for_title("Complexity", title)
        expect(lab.page).not_to_have_url(re.compile("session"))
        lab.wait_for_title("Law of the cavity field", "m = 0.5")
        lab.page.close()


def test_a_failing_computation_shows_in_its_own_view_only(open_page):
    with serving([sys.executable, "-c", BROKEN, "serve"]) as server:
        lab = open_page(QUIET + "&view=theory", address=server.address)
        lab.wait("Law of the cavity field", "plot.center.some(label => /ZeroDivisionError/.test(label.text))")
        lab.type("L", "19")
        lab.wait_for_title("Complexity", "L = 19;  m = 1: s")
        expect(lab.page.locator(".notice")).to_be_hidden()
        lab.page.close()


def test_the_login_keeps_out_a_wrong_password_and_keeps_the_link(open_page):
    def log_in(password):
        lab.page.get_by_label("Name").fill("student")
        lab.page.get_by_label("Password").fill(password)
        lab.press("Log in")

    with serving(SERVE, BICOLOR_PASSWORD="open sesame") as server:
        lab = open_page("view=tables&K=8", address=server.address)
        log_in("wrong")
        expect(lab.page.get_by_role("alert")).to_contain_text("Invalid")
        expect(lab.page).to_have_url(re.compile("next="))
        log_in("open sesame")
        expect(lab.page.locator(".thresholds")).to_contain_text("misprint")
        lab.page.close()
