"""The page on which a user makes and revokes her tokens."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from wards.access import own_nurses, user_of
from wards.forms.submitting import posted, succeeds
from wards.models import Token, User

MOST_TOKENS = 20  # each has a rate limit of its own


@transaction.atomic
def make_token(user: User, name: str, *, read_only: bool = False) -> str:
    """The new token's secret. Names are unique, so reloading the page makes no second token."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if user.tokens.filter(name=name).exists():
        raise ValidationError({"name": _("You already have a token with this name.")})
    if user.tokens.count() >= MOST_TOKENS:
        raise ValidationError(_("You can have %d tokens. Revoke one first.") % MOST_TOKENS)
    return Token(user=user, name=name, read_only=read_only).issue()


class TokenForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name"),
        max_length=100,
        help_text=gettext_lazy("The program that will use it, such as “Payroll”."),
    )
    read_only = forms.BooleanField(
        label=gettext_lazy("Read-only: it can change nothing"), required=False
    )


def tokens(request: HttpRequest) -> HttpResponse:
    """The secret goes straight into the answer. A redirect would have to store it meanwhile."""
    user, form = user_of(request), TokenForm(posted(request))
    made: list[str] = []
    if succeeds(form, lambda: made.append(make_token(user, **form.cleaned_data))):
        form = TokenForm()
    context = {
        "form": form,
        "secret": made[0] if made else "",
        "tokens": user.tokens.all(),
        "on_a_roster": bool(own_nurses(user)),
    }
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(user_of(request).tokens, pk=token_id)
    token.delete()
    messages.success(request, _("Revoked the token “%s”.") % token)
    return redirect("tokens")


urlpatterns = [
    path("account/tokens/", tokens, name="tokens"),
    path("account/tokens/<int:token_id>/revoke/", revoke, name="token-revoke"),
]
