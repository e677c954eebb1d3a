from tests.support.factories import make_user
from wardrota.cli import main


def test_the_operator_gets_a_link_for_the_address(db, client, capsys):
    make_user("ann@example.org")
    assert main(["reset-password", "Ann@example.org", "--port", "8123"]) == 0
    link = capsys.readouterr().out.strip()
    assert link.startswith("http://127.0.0.1:8123/password/")
    assert "For ann@example.org" in client.get(link).text


def test_an_unknown_address_is_named_in_one_line(db, capsys):
    assert main(["reset-password", "bea@example.org"]) == 2
    error = "wardrota: bea@example.org: no active account has this address\n"
    assert capsys.readouterr().err == error
