import json

import pytest
from aiosmtpd.smtp import AuthResult

from ledger.history import record_run
from pavetrace.notify import notify
from pavetrace.portal.accounts import Accounts
from pipelines.channels import chat_service
from pipelines.embedded import run_project
from pipelines.notices import send_notices, undelivered
from schemas.errors import Refusal
from schemas.project import parse_project

NOTIFY = '[service]\nnotify = ["quality@example.com", "plant@example.com"]'


def types(notice):
    return sorted(event["type"] for event in notice["events"])


@pytest.mark.thorough
def test_a_hold_and_an_overdue_upload_are_told_once_on_each_channel(site, webhook, mail):
    project = site("vm0039-central-plant").settings(end=NOTIFY).edit("production.csv", 2, cement="<!here>")
    project.run()
    for _ in range(2):
        send_notices(project.store, print)
    (notice,), (message,) = webhook.received, mail.received
    assert types(notice) == ["hold", "upload_overdue"]
    assert "production.csv, row 2" in notice["text"] and "<!here>" not in notice["text"]
    assert message["Subject"] == "Central plant: 1 new hold, 1 overdue upload"
    assert message["To"] == "quality@example.com, plant@example.com"
    assert "has no records from 2024-07" in message.get_content()

    # The recipients are still known when the fault is in the project file itself.
    project.store.project_file.write_text("not = = TOML")
    with pytest.raises(Refusal):
        run_project(project.store, "command line")
    assert types(webhook.received[1]) == ["run_failed"]
    assert "not valid TOML" in mail.received[1].get_content()


@pytest.mark.parametrize("status", [500, 302])
def test_a_notice_that_fails_changes_no_outcome_keeps_its_secret_and_is_sent_later(site, webhook, mail, status):
    project, said = site().settings(top="tonn = 1", end=NOTIFY), []
    webhook.status = status
    with pytest.raises(Refusal, match="tonn"):
        run_project(project.store, "command line", said.append)
    assert undelivered(project.store) == said and f"answered {status}" in said[0] and "made-up-secret" not in said[0]
    webhook.status = 200
    send_notices(project.store, print)
    assert (len(webhook.received), len(mail.received), undelivered(project.store)) == (1, 1, [])


def test_each_failed_run_is_its_own_event(site, webhook):
    store = site().settings().store
    store.root.mkdir()
    for outcome in ("failed", "failed", "done", "failed"):
        record_run(store, "schedule", outcome, "The disk is full.")
        send_notices(store, print)
    assert [types(notice) for notice in webhook.received] == [["run_failed"]] * 3


def test_mail_is_not_sent_in_the_clear_unless_that_is_asked_for(site, mail, monkeypatch):
    monkeypatch.delenv("PAVETRACE_SMTP_SECURITY")
    store = site().settings(top="tonn = 1", end=NOTIFY).store
    with pytest.raises(Refusal):
        run_project(store, "command line")
    assert mail.received == [] and len(undelivered(store)) == 1


@pytest.fixture
def failed(site):
    """A store with one failed run to tell of."""
    store = site().settings(end=f'{NOTIFY}\n[plants.P1]\ntype = "cold"\ncountry = "US"').store
    store.root.mkdir()
    record_run(store, "schedule", "failed", "<at>Everyone</at>.csv is damaged.")
    return store


def test_whoever_the_mail_server_refused_is_told_later_and_nobody_twice(failed, mail):
    mail.unknown = {"plant@example.com"}
    for _ in range(2):
        send_notices(failed, print)
        assert "answered 550 for plant@example.com" in undelivered(failed)[0]
    mail.unknown = set()
    for _ in range(2):
        send_notices(failed, print)
    assert mail.delivered_to == [["quality@example.com"], ["plant@example.com"]] and undelivered(failed) == []


def test_what_the_first_release_told_is_not_told_again(failed, mail):
    (failed.folder / "service").mkdir()
    (failed.folder / "service" / "notices.json").write_text(json.dumps({"e-mail": {"told": ["run-1"], "failure": ""}}))
    for _ in range(2):
        send_notices(failed, print)
    assert mail.received == []


@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")
@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_mail_goes_over_tls_with_a_log_in_and_only_to_a_trusted_server(failed, start_mail, tls, monkeypatch, security):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=tuple(given) == (b"plant", b"made-up-password"), handled=False)

    wrapped = {"ssl_context": tls, "auth_require_tls": False}  # aiosmtpd counts only STARTTLS as TLS
    options = wrapped if security == "tls" else {"tls_context": tls, "require_starttls": True}
    mail = start_mail(security, authenticator=check, auth_required=True, **options)
    monkeypatch.setenv("PAVETRACE_SMTP_USER", "plant")
    monkeypatch.setenv("PAVETRACE_SMTP_PASSWORD", "wrong-password")
    send_notices(failed, print)
    assert "answered 535" in undelivered(failed)[0]
    monkeypatch.setenv("PAVETRACE_SMTP_PASSWORD", "made-up-password")
    with monkeypatch.context() as untrusting:
        untrusting.delenv("SSL_CERT_FILE")
        send_notices(failed, print)
    assert "certificate verify failed" in undelivered(failed)[0] and mail.received == []
    send_notices(failed, print)
    assert (len(mail.received), undelivered(failed)) == (1, [])


def test_teams_gets_a_card_that_mentions_nobody_and_loads_nothing(failed, teams):
    teams.status = 400
    send_notices(failed, print)
    assert "did not accept" in undelivered(failed)[0] and "secret" not in undelivered(failed)[0]
    teams.status = 202
    send_notices(failed, print)
    ((attachment,),) = (message["attachments"] for message in teams.received)
    title, text = attachment["content"]["body"]
    assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
    assert title["text"] == "Made up: 1 failed run" and ".csv is damaged" in text["text"]
    assert "entities" not in attachment["content"]["msteams"]


def test_an_address_as_teams_gives_it_is_known_and_other_webhooks_keep_their_payload():
    """Nothing is sent."""
    path = "/workflows/0123abcd/triggers/manual/paths/invoke?api-version=1&sig=made-up"
    assert "Workflows" in str(chat_service(f"https://made-up.westus.logic.azure.com:443{path}")[0].service_name)
    assert chat_service(f"https://example.com{path}") is None
    assert chat_service("https://hooks.slack.com/services/T0/B0/madeup") is None


def test_a_notice_reaches_its_role_or_person_and_waits_for_a_server_that_refuses(failed, mail):
    record_run(failed, "schedule", "done", "")
    for name, role in {"scale@example.com": "operator", "lab": "operator", "verifier@example.com": "auditor"}.items():
        Accounts(failed).add(name, role)
    notify(failed, "query", "Where is ticket 7?", role="operator", plant="P1").join()
    notify(failed, "query", "And ticket 8?", person="lab").join()
    mail.unknown = {"verifier@example.com"}
    notify(failed, "query_answer", "Attached.", person="verifier@example.com").join()
    mail.unknown = set()
    for _ in range(2):
        send_notices(failed, print)
    managers = ["quality@example.com", "plant@example.com"]
    assert mail.delivered_to == [["scale@example.com"], managers, ["verifier@example.com"]]
    assert "For lab. And ticket 8?" in mail.received[1].get_content()
    assert mail.received[2]["Subject"] == "Made up: 1 query answer"
    assert list((failed.folder / "service" / "outbox").iterdir()) == []


@pytest.mark.parametrize(
    "setting",
    ['nightly_at = "2 am"', 'timezone = "America/New_Yrok"', 'notify = ["a@b, c@d"]', 'webhook_variable = "HOME"'],
)
def test_a_bad_setting_is_refused_by_name(setting):
    with pytest.raises(Refusal, match=f"service.{setting.split()[0]}"):
        parse_project(f'name = "Made up"\ncode = "T"\n[service]\n{setting}'.encode())
