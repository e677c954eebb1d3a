"""Signing in and out, the first account, passwords, and one's own details."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import authenticate, login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.views import LoginView, LogoutView
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from wards import accounts, mail
from wards.access import user_of
from wards.models import FirstAccountLink, User

get_or_post = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> Any:
    """What a form is bound to. An empty POST is still a POST."""
    return request.POST if request.method == "POST" else None


def email_field(**options: Any) -> forms.EmailField:
    widget = forms.EmailInput({"autocomplete": "username", "autocapitalize": "none"})
    return forms.EmailField(label=_("E-mail address"), max_length=254, widget=widget, **options)


def name_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "name"})
    return forms.CharField(label=_("Your name"), max_length=200, widget=widget)


def password_field(autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(strip=False, max_length=1000, widget=widget, **options)


class SignInForm(AuthenticationForm):
    username = email_field()  # type: ignore[assignment]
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


def sign_in_as(request: HttpRequest, user: User) -> None:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def dead_link(request: HttpRequest) -> HttpResponse:
    """The same answer whether a link was used, revoked, has expired or never was."""
    return render(request, "accounts/dead_link.html", status=404)


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(no_accounts=not User.objects.exists(), **context)


def locked_out(request: HttpRequest, *_details: object) -> HttpResponse:
    """django-axes answers with this in place of the view."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response


@login_not_required
@never_cache
@get_or_post
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    link = FirstAccountLink.objects.with_token(token)
    if link is None or accounts.has_operator():
        return dead_link(request)
    form = NewAccountForm(posted(request))
    if form.is_valid():
        try:
            sign_in_as(request, accounts.create_first_account(link, *form.account()))
            return redirect("home")
        except ValidationError as error:
            form.add_error(None, error)
    return render(request, "accounts/first_account.html", {"form": form})


@login_not_required
@get_or_post
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = EmailForm(posted(request))
    if mail.is_set_up() and form.is_valid():
        accounts.mail_password_link(form.cleaned_data["email"], mail.site_address(request))
        messages.info(request, _("If that address has an account, a link is on its way to it."))
        return redirect("sign-in")
    return render(request, "accounts/forgot.html", {"form": form, "has_mail": mail.is_set_up()})


@login_not_required
@never_cache
@get_or_post
def reset_password(request: HttpRequest, token: str) -> HttpResponse:
    link = accounts.find_password_link(token)
    if link is None:
        return dead_link(request)
    form = NewPasswordForm(posted(request))
    if form.is_valid():
        try:
            sign_in_as(request, accounts.reset_password(link, form.cleaned_data["new_password"]))
            messages.success(request, _("Your password is changed."))
            return redirect("home")
        except ValidationError as error:
            form.add_error(None, error)
    return render(request, "accounts/reset.html", {"form": form, "email": link.user.email})


@get_or_post
def account(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=user_of(request).pk)  # a copy, so that a refused change is not shown
    form = DetailsForm(request, initial={"name": user.name, "email": user.email})
    if form.is_valid():
        user.name, user.email = form.cleaned_data["name"], form.cleaned_data["email"]
        try:
            accounts.save_account(user)
            messages.success(request, _("Your details are saved."))
            return redirect("account")
        except ValidationError as error:
            form.add_error(None, error)
    members = user.memberships.select_related("ward", "nurse").order_by("ward__name")
    context = {"form": form, "members": members, "on_a_roster": any(m.nurse for m in members)}
    return render(request, "accounts/account.html", context)


@get_or_post
def change_password(request: HttpRequest) -> HttpResponse:
    form = ChangePasswordForm(request)
    if form.is_valid():
        try:
            accounts.set_password(user_of(request), form.cleaned_data["new_password"])
            update_session_auth_hash(request, user_of(request))
            messages.success(request, _("Your password is changed. Other devices are signed out."))
            return redirect("account")
        except ValidationError as error:
            form.add_error("new_password", error)
    return render(request, "accounts/change_password.html", {"form": form})


urlpatterns = [
    path("sign-in/", SignIn.as_view(), name="sign-in"),
    path("sign-out/", login_not_required(LogoutView.as_view(next_page="sign-in")), name="sign-out"),
    path("first-account/<slug:token>/", first_account, name="first-account"),
    path("password/", forgot_password, name="password-forgot"),
    path("password/<slug:token>/", reset_password, name="password-reset"),
    path("account/", account, name="account"),
    path("account/password/", change_password, name="password-change"),
]
