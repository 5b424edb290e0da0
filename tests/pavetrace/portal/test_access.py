import io
import json
import stat
import time

import pytest
from typer.testing import CliRunner

from pavetrace.cli import app
from pavetrace.portal.credentials import LINK_HOURS, link_path
from pavetrace.portal.pages import cookie_name
from pavetrace.portal.throttle import Throttle
from schemas.errors import Refusal
from tests.pavetrace.portal.support import PASSWORD, PRODUCTION, words


def test_the_first_link_makes_one_manager_once(web):
    credentials = web.portal.credentials
    replaced, path = (link_path(credentials.issue("link", None)) for _ in range(2))
    assert web.stranger().get(replaced).status_code == 410
    browser = web.stranger()
    assert "at least 12" in words(browser.log_in(path, name="first", password="short", again="short"))
    assert "differ" in words(browser.log_in(path, name="first", password=PASSWORD, again=PASSWORD + "s"))
    assert "already an account" in words(browser.log_in(path, name="Auditor", password=PASSWORD, again=PASSWORD))
    assert browser.log_in(path, name="first", password=PASSWORD, again=PASSWORD).status_code == 303
    assert browser.get("/people").status_code == 200
    assert web.stranger().get(path).status_code == 410
    assert not credentials.needs_first_manager()


def test_no_secret_is_stored_as_it_is(web):
    web.portal.accounts.set_password("manager", PASSWORD)
    secrets = [web.portal.credentials.issue(purpose, "manager") for purpose in ("session", "token", "link")]
    path = web.site.folder / "service" / "accounts.sqlite"
    assert b"$argon2id$" in path.read_bytes()
    assert not any(secret.encode() in path.read_bytes() for secret in (PASSWORD, *secrets))
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_a_secret_serves_one_purpose_and_runs_out(web, monkeypatch):
    credentials = web.portal.credentials
    session, token, link = (credentials.issue(purpose, "manager") for purpose in ("session", "token", "link"))
    assert [bool(credentials.holder("session", secret)) for secret in (session, token, link)] == [True, False, False]
    later = time.time() + LINK_HOURS * 3600 + 1
    monkeypatch.setattr(time, "time", lambda: later)
    assert credentials.holder("token", token) and not credentials.holder("session", session)
    with pytest.raises(Refusal, match="run out"):
        credentials.invited(link)


@pytest.mark.parametrize(
    ("address", "is_secure"), [("http://127.0.0.1", False), ("https://127.0.0.1", True), ("http://portal.test", True)]
)
def test_cookies_are_secure_off_the_machine(shared_web, address, is_secure):
    cookie = shared_web.stranger(address).get("/login").headers["set-cookie"]
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie
    assert ("Secure" in cookie) == is_secure


def test_two_portals_on_one_host_keep_their_own_sessions(web, shared_web):
    one, other = web.as_("auditor"), shared_web.as_("auditor")
    assert one.cookies and not set(one.cookies) & set(other.cookies)


def test_log_in_returns_only_to_this_site_and_log_out_ends_the_session(web):
    web.portal.accounts.set_password("auditor", PASSWORD)
    browser = web.stranger()
    asked = browser.get("/trace?job=J1").headers["location"]
    assert browser.log_in(asked, name="AUDITOR", password=PASSWORD).headers["location"] == "/trace?job=J1"
    for elsewhere in ("//other.test", "/\\other.test", "https://other.test", "/\t/other.test"):
        assert browser.log_in(name="auditor", password=PASSWORD, next=elsewhere).headers["location"] == "/"
    browser = web.as_("auditor")
    session = browser.cookies[cookie_name(web.portal)]
    browser.send_form("/logout")
    assert web.portal.credentials.holder("session", session) is None


def test_guessing_is_slowed_even_for_the_right_password(web):
    web.portal.accounts.set_password("manager", PASSWORD)
    now = [0.0]
    web.portal.throttle = Throttle(lambda: now[0])
    browser = web.stranger()
    assert [browser.log_in(name="manager", password="wrong").status_code for _ in range(5)] == [401] * 5
    refused = browser.log_in(name="manager", password=PASSWORD)
    assert (refused.status_code, refused.headers["retry-after"]) == (429, "15")
    now[0] = 16
    assert browser.log_in(name="manager", password=PASSWORD).status_code == 303


def test_one_address_cannot_try_many_names_nor_lock_out_another():
    throttle = Throttle(lambda: 0)
    waits = [throttle.attempt(f"name{number // 4}", "guesser") for number in range(21)]
    assert waits == [0] * 20 + [15]
    assert throttle.attempt("name0", "owner") == 0


def test_a_new_password_ends_other_sessions(web):
    web.portal.accounts.set_password("operator", PASSWORD)
    browser, other = web.as_("operator"), web.as_("operator")
    changed = browser.send_form("/account/password", current=PASSWORD, password="x" + PASSWORD, again="x" + PASSWORD)
    assert changed.status_code == 303
    assert other.get("/months").status_code == 303


def test_changes_to_an_account_apply_at_once(web):
    manager, auditor, client = web.as_("manager"), web.as_("auditor"), web.api("auditor")
    manager.send_form("/people/auditor", role="operator", plants=["Northfield"])
    assert auditor.get("/reductions").status_code == 403
    assert {job["job"] for job in client.get("/api/v1/results").json()["jobs"]} == {"N1", "N2"}
    manager.send_form("/people/auditor/remove")
    assert (auditor.get("/months").status_code, client.get("/api/v1/results").status_code) == (303, 401)
    assert "another manager" in words(manager.send_form("/people/MANAGER/remove"))
    assert "at least one plant" in words(manager.send_form("/people", name="new", role="operator"))


def test_a_session_cannot_write_through_the_api_nor_a_token_open_a_page(shared_web):
    assert shared_web.as_("manager").post_file("a.csv", PRODUCTION).status_code == 401
    assert shared_web.api("manager").get("/people").status_code == 303


def test_a_form_from_another_site_is_refused(shared_web):
    browser = shared_web.as_("manager")
    browser.headers["Sec-Fetch-Site"] = "cross-site"
    assert browser.send_form("/runs").status_code == 403


def test_uploads_have_a_limit_whether_or_not_they_declare_a_length(web):
    web.site.settings(end="[service]\nmax_upload_mb = 1")
    client, before = web.api("operator"), web.uploads
    assert client.post_file("a.csv", b"a" * 2**20).json() == {
        "detail": "An upload may be 1 MB in all. Send it in parts."
    }
    head = b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
    chunks = iter([head, b"a" * 2**20, b"\r\n--x--\r\n"])
    headers = {"Content-Type": "multipart/form-data; boundary=x"}
    assert client.post("/api/v1/uploads", content=chunks, headers=headers).status_code == 413
    assert web.stranger().post("/login", files={"a": io.BytesIO(b"a" * 2**19)}).status_code == 413
    assert web.uploads == before


def test_the_user_command(web):
    def user(action, *arguments, typed=None):
        result = CliRunner().invoke(app, ["user", action, str(web.site.folder), *arguments, "--json"], input=typed)
        return json.loads(result.stdout) if result.exit_code == 0 else str(result.exception)

    added = user("add", "north", "--role", "operator", "--plant", "northfield")
    assert added["plants"] == ["Northfield"]
    assert web.stranger().log_in(added["link"], password=PASSWORD, again=PASSWORD).status_code == 303
    assert user("reset", "north", "--password-stdin", typed="another long phrase\n")["link"] is None
    assert web.portal.accounts.authenticate("north", "another long phrase")
    token = user("token", "north", "--label", "Scales")["token"]
    (listed,) = next(account for account in user("list") if account["name"] == "north")["tokens"]
    assert web.portal.credentials.holder("token", token).name == "north"
    user("revoke", "north", listed["id"])
    assert web.portal.credentials.holder("token", token) is None
    assert user("change", "north", "--role", "operator", "--all-plants")["plants"] is None
    assert user("remove", "north")["name"] == "north"
    assert "--plant" in user("add", "a", "--role", "operator")
    assert 'Did you mean "Northfield"' in user("add", "a", "--role", "operator", "--plant", "Northfeld")
    assert "not a role" in user("add", "a", "--role", "admin")
    assert "Choose another name" in user("add", "Inbox", "--role", "auditor")
    assert "at least 12" in user("add", "a", "--role", "auditor", "--password-stdin", typed="short\n")
    assert len(user("list")) == 3
