import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from solvers import InputError
from wardrota.environment import data_folder, number, public_url, secret_key


def test_the_data_folder_and_the_key_are_private(tmp_path, monkeypatch):
    monkeypatch.setenv("WARDROTA_HOME", str(tmp_path / "new home"))
    home = data_folder()
    assert len(secret_key(home)) >= 50
    assert [stat.S_IMODE(path.stat().st_mode) for path in (home, *home.iterdir())] == [0o700, 0o600]


def test_those_who_start_together_agree_on_the_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(secret_key, [tmp_path] * 8))) == 1


def test_a_home_that_is_a_file_is_refused(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("WARDROTA_HOME", str(tmp_path / "file"))
    with pytest.raises(InputError, match="set WARDROTA_HOME to another folder"):
        data_folder()


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("", ""),
        ("https://Rota.Example.org/", "https://rota.example.org"),
        ("https://rota.example.org:443", "https://rota.example.org"),
        ("http://rota:8080", "http://rota:8080"),
    ],
)
def test_the_public_address_is_put_as_a_browser_puts_it(monkeypatch, given, origin):
    monkeypatch.setenv("WARDROTA_URL", given)
    assert public_url() == origin


@pytest.mark.parametrize("given", ["rota.example.org", "https://example.org/rota", "https://"])
def test_an_address_that_cannot_work_is_refused(monkeypatch, given):
    monkeypatch.setenv("WARDROTA_URL", given)
    with pytest.raises(InputError, match="WARDROTA_URL"):
        public_url()


@pytest.mark.parametrize("given", ["soon", "0", "nan", "inf"])
def test_a_bad_number_is_refused_by_name(monkeypatch, given):
    monkeypatch.setenv("DAYS", given)
    with pytest.raises(InputError, match="DAYS: give a number from 1 to 9"):
        number("DAYS", 5, least=1, most=9)
