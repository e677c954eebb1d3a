import pytest

from solvers.errors import InputError
from wardrota.mail_server import mail_server


def test_the_scheme_chooses_the_port_and_the_encryption():
    assert mail_server("smtp+tls://rota%40example.org:p%2Fw@mail.example.org", "a@example.org") == {
        "EMAIL_HOST": "mail.example.org",
        "EMAIL_PORT": 587,
        "EMAIL_HOST_USER": "rota@example.org",
        "EMAIL_HOST_PASSWORD": "p/w",
        "EMAIL_USE_TLS": True,
        "EMAIL_USE_SSL": False,
    }


@pytest.mark.parametrize("url", ["secret", "http://u:secret@h", "smtp://", "smtp://h:secret"])
def test_a_bad_address_is_refused_without_being_repeated(url):
    with pytest.raises(InputError, match="EMAIL_URL") as caught:
        mail_server(url, "a@example.org")
    assert "secret" not in str(caught.value)


def test_a_mail_server_needs_a_sender():
    with pytest.raises(InputError, match="EMAIL_FROM"):
        mail_server("smtp://mail.example.org", "")
