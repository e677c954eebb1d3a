"""Signing in, and choosing an address and a password."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from wards.access import user_of
from wards.forms.submitting import posted


def email_field() -> forms.EmailField:
    widget = forms.EmailInput({"autocomplete": "username", "autocapitalize": "none"})
    return forms.EmailField(label=_("E-mail address"), max_length=254, widget=widget)


def name_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "name"})
    return forms.CharField(label=_("Your name"), max_length=200, widget=widget)


def password_field(autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(strip=False, max_length=1000, widget=widget, **options)


class SignInForm(AuthenticationForm):
    username = email_field()
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("That address and password do not match. Check both and try again.")
    }


class EmailForm(forms.Form):
    email = email_field()


class NewPasswordForm(forms.Form):
    new_password = password_field(
        "new-password",
        label=_("New password"),
        help_text=_("At least 8 characters. Three unrelated words make a good one."),
    )
    new_password_again = password_field("new-password", label=_("The same password again"))

    def clean_new_password(self) -> str:
        validate_password(self.cleaned_data["new_password"])
        return self.cleaned_data["new_password"]

    def clean_new_password_again(self) -> str:
        again = self.cleaned_data["new_password_again"]
        if again != self.cleaned_data.get("new_password", again):
            raise ValidationError(_("The two passwords differ."))
        return again


class NewAccountForm(NewPasswordForm):
    name = name_field()
    email = email_field()
    field_order = ["name", "email"]

    def account(self) -> tuple[str, str, str]:
        data = self.cleaned_data
        return data["email"], data["name"], data["new_password"]


class ConfirmedForm(forms.Form):
    """Asks for the present password, since a ward's computer is often left signed in."""

    password = password_field("current-password", label=_("Your present password"))

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(posted(request), **options)
        self.request = request

    def clean_password(self) -> str:
        """Through `authenticate`, so that guesses here count toward the lockout too."""
        password = self.cleaned_data["password"]
        if not authenticate(self.request, username=user_of(self.request).email, password=password):
            raise ValidationError(_("That is not your present password."))
        return password


class DetailsForm(ConfirmedForm):
    name = name_field()
    email = email_field()
    field_order = ["name", "email"]


class ChangePasswordForm(ConfirmedForm, NewPasswordForm):
    field_order = ["password"]
