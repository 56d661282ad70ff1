import re
import sys

from playwright.sync_api import expect

from tests.harness.server import PANEL_SERVE, SERVE, serving

QUIET = "method=quadrature&K=4&L=17&N=400"
OFFLINE = "net::ERR_|not connected|Bokeh s|websocket"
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
    runs = lab.card("Runs").locator("tbody tr")
    expect(runs).to_have_count(1)
    lab.press("Find a solution")
    expect(runs).to_have_count(2)
    lab.page.route("**/app?*", lambda route: route.abort())  # as if the server were out of reach
    lab.page.evaluate("sockets.forEach(socket => socket.close())")
    expect(lab.page.locator("#link-state")).to_contain_text("connection to the server is lost")
    lab.type("L", "19")
    lab.press("Find a solution")
    lab.page.unroute("**/app?*")
    expect(lab.page.locator("#link-state")).to_be_hidden()
    expect(runs).to_have_count(3)
    lab.wait_for_title("Complexity", "L = 19")
    assert lab.page.evaluate("Bokeh.documents.length") == 2  # the browser's plots, and Python's


def test_a_page_outlives_a_restart_and_a_failing_computation_shows_in_its_own_view_only(open_page):
    with serving() as server:
        lab = open_page(QUIET + "&view=theory&m=0.5", address=server.address, expected_errors=OFFLINE)
        lab.wait_for_title("Law of the cavity field", "m = 0.5")
    expect(lab.page.locator("#link-state")).to_be_visible()
    with serving([sys.executable, "-c", BROKEN, "serve", "--workers", "1"], port=server.port):
        expect(lab.card("Law of the cavity field")).to_contain_text("ZeroDivisionError")
        lab.type("L", "18")
        lab.wait_for_title("Complexity", "L = 18")
        expect(lab.card("Complexity")).to_contain_text("m = 0.5: s =")
        expect(lab.page.locator(".notice")).to_be_hidden()
        lab.page.close()


def test_an_unlisted_origin_is_told_the_cure(open_page):
    """As behind a proxy, the server is reached under another name than the one that the user typed."""
    with serving([*PANEL_SERVE, "--allow-websocket-origin", "lab.invalid"]) as strict:
        lab = open_page("view=data", address=strict.address + "app", expected_errors=OFFLINE + "|403")
        lab.page.add_init_script(
            """window.WebSocket = new Proxy(WebSocket, {
                construct: (Socket, [url, ...rest]) =>
                    new Socket(url.replace("localhost", "127.0.0.1"), ...rest)
            })"""
        )
        lab.page.reload()
        expect(lab.page.locator("#link-state")).to_contain_text(f"--origin localhost:{strict.port}")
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
        expect(lab.card("Thresholds")).to_contain_text("misprint")
        lab.page.close()
