"""Signing in and out, the first account, passwords, and one's own details."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from wards import accounts, mail
from wards.access import user_of
from wards.forms.accounts import (
    ChangePasswordForm,
    DetailsForm,
    EmailForm,
    NewAccountForm,
    NewPasswordForm,
    SignInForm,
)
from wards.forms.submitting import posted, succeeds
from wards.models import FirstAccountLink, User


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
@require_http_methods(["GET", "POST"])
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    link = FirstAccountLink.objects.with_token(token)
    if link is None or accounts.has_operator():
        return dead_link(request)
    form = NewAccountForm(posted(request))
    if succeeds(
        form, lambda: sign_in_as(request, accounts.create_first_account(link, *form.account()))
    ):
        return redirect("home")
    return render(request, "accounts/first_account.html", {"form": form})


@login_not_required
@require_http_methods(["GET", "POST"])
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = EmailForm(posted(request))
    if mail.is_set_up() and form.is_valid():
        accounts.mail_password_link(form.cleaned_data["email"], mail.site_address(request))
        messages.info(request, _("If that address has an account, a link is on its way to it."))
        return redirect("sign-in")
    return render(request, "accounts/forgot.html", {"form": form, "has_mail": mail.is_set_up()})


@login_not_required
@require_http_methods(["GET", "POST"])
def reset_password(request: HttpRequest, token: str) -> HttpResponse:
    link = accounts.find_password_link(token)
    if link is None:
        return dead_link(request)
    form = NewPasswordForm(posted(request))
    if succeeds(form, lambda: accounts.reset_password(link, form.cleaned_data["new_password"])):
        sign_in_as(request, link.user)
        messages.success(request, _("Your password is changed."))
        return redirect("home")
    return render(request, "accounts/reset.html", {"form": form, "email": link.user.email})


@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=user_of(request).pk)  # a copy, so that a refused change is not shown
    form = DetailsForm(request, initial={"name": user.name, "email": user.email})

    def save() -> None:
        user.name, user.email = form.cleaned_data["name"], form.cleaned_data["email"]
        accounts.save_account(user)

    if succeeds(form, save):
        messages.success(request, _("Your details are saved."))
        return redirect("account")
    members = user.memberships.select_related("ward", "nurse").order_by("ward__name")
    context = {"form": form, "members": members, "on_a_roster": any(m.nurse for m in members)}
    return render(request, "accounts/account.html", context)


@require_http_methods(["GET", "POST"])
def change_password(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), ChangePasswordForm(request)
    if succeeds(form, lambda: accounts.set_password(user, form.cleaned_data["new_password"])):
        update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed. Other devices are signed out."))
        return redirect("account")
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
