"""A ward's members and invitations, and the page that an invitation leads to."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from wards import accounts, mail, members
from wards.access import fetch, user_of
from wards.models import Invitation, Member, Nurse, Role, Ward
from wards.views.accounts import NewAccountForm, dead_link, get_or_post, posted, sign_in_as

NEW_LINK = "new link for ward %d"  # where the session holds a link until it has been shown, once


class MemberForm(forms.Form):
    nurse = forms.ModelChoiceField(
        Nurse.objects.none(),
        label=_("Name on the roster"),
        required=False,
        empty_label=_("Not on the roster"),
        help_text=_("She sees this nurse's shifts, and makes requests in her name."),
    )
    role = forms.TypedChoiceField(
        label=_("Role"), choices=Role.choices, coerce=Role, initial=Role.NURSE
    )

    def __init__(self, data: Any, ward: Ward, member: Member | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        own = Q(pk=member.nurse_id if member else None)
        self.fields["nurse"].queryset = ward.nurses.filter(_unlinked(ward) | own)  # type: ignore[attr-defined]


class InvitationForm(MemberForm):
    email = forms.EmailField(
        label=_("E-mail address (optional)"),
        max_length=254,
        required=False,
        help_text=_("If you give one, the link works for that address alone."),
    )


def _unlinked(ward: Ward) -> Q:
    """Nurses who have no account and have not left."""
    return Q(member=None) & (Q(last_day=None) | Q(last_day__gte=ward.today()))


@never_cache
@require_safe
def member_list(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    invitations = list(ward.invitations.standing().select_related("nurse"))
    invited = [invitation.nurse_id for invitation in invitations if invitation.nurse_id]
    context = {
        "ward": ward,
        "members": ward.members.select_related("user", "nurse").order_by("user__name", "pk"),
        "invitations": invitations,
        "uninvited": ward.nurses.filter(_unlinked(ward)).exclude(pk__in=invited),
        "new_link": request.session.pop(NEW_LINK % ward.pk, None),
    }
    return render(request, "members/list.html", context)


@get_or_post
def edit_member(request: HttpRequest, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER)
    initial = {"role": member.role, "nurse": member.nurse_id}
    form = MemberForm(posted(request), member.ward, member, initial=initial)
    if form.is_valid():
        try:
            members.change_member(member, user_of(request), **form.cleaned_data)
            messages.success(request, _("Saved the changes to %s.") % member.user)
            stepped_down = member.user == request.user and not member.is_manager
            return redirect("ward" if stepped_down else "members", member.ward_id)
        except ValidationError as error:
            form.add_error(None, error)
    context = {
        "ward": member.ward,
        "member": member,
        "form": form,
        "has_mail": mail.is_set_up(),
        "may_reset": accounts.may_reset(user_of(request), member.user),
    }
    return render(request, "members/edit.html", context)


@require_POST
def remove_member(request: HttpRequest, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER)
    try:
        members.remove_member(member, user_of(request))
        messages.success(request, _("%s is no longer a member.") % member.user)
        if member.user == request.user:
            return redirect("home")
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect("members", member.ward_id)


@require_POST
def password_link(request: HttpRequest, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER)
    try:
        link = accounts.password_path_from_manager(member, user_of(request))
        request.session[NEW_LINK % member.ward_id] = {
            "address": mail.site_address(request) + link,
            "person": str(member.user),
            "is_password": True,
        }
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect("members", member.ward_id)


@get_or_post
def invite(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    form = InvitationForm(posted(request), ward, initial={"nurse": request.GET.get("nurse")})
    if form.is_valid():
        try:
            return _invite(request, ward, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
    context = {"ward": ward, "form": form, "has_mail": mail.is_set_up()}
    return render(request, "members/invite.html", context)


@require_POST
def renew_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    old = fetch(request, Invitation, invitation_id, Role.MANAGER)
    try:
        members.revoke_invitation(old, user_of(request))
        return _invite(request, old.ward, role=old.role, email=old.email, nurse=old.nurse)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect("members", old.ward_id)


def _invite(request: HttpRequest, ward: Ward, **details: Any) -> HttpResponse:
    """The manager is shown the link unless it went by mail."""
    invitation, link = members.invite(ward, user_of(request), **details)
    address = mail.site_address(request) + link
    if invitation.email and mail.is_set_up():
        if members.mail_invitation(invitation, address):
            messages.success(request, _("The invitation is on its way to %s.") % invitation.email)
            return redirect("members", ward.pk)
        messages.warning(request, _("The mail could not be sent. Pass the link on yourself."))
    request.session[NEW_LINK % ward.pk] = {"address": address, "person": str(invitation)}
    return redirect("members", ward.pk)


@require_POST
def revoke_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = fetch(request, Invitation, invitation_id, Role.MANAGER)
    try:
        members.revoke_invitation(invitation, user_of(request))
        messages.success(request, _("The invitation for %s is withdrawn.") % invitation)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    return redirect("members", invitation.ward_id)


@login_not_required
@never_cache
@get_or_post
def join(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link changes nothing, since chat apps and mail scanners open links too."""
    invitation = Invitation.objects.standing().with_token(token)
    if invitation is None:
        return dead_link(request)
    if request.user.is_authenticated:
        form = forms.Form(posted(request))
    else:
        initial = {"email": invitation.email, "name": invitation.nurse and invitation.nurse.name}
        form = NewAccountForm(posted(request), initial=initial)
        form.fields["email"].disabled = bool(invitation.email)
    if form.is_valid():
        try:
            if isinstance(form, NewAccountForm):
                sign_in_as(request, members.join_with_new_account(invitation, *form.account()).user)
            else:
                members.accept_invitation(invitation, user_of(request))
            messages.success(request, _("Welcome to %s.") % invitation.ward.name)
            return redirect("ward", invitation.ward_id)
        except ValidationError as error:
            form.add_error(None, error)
    return render(request, "members/join.html", {"invitation": invitation, "form": form})


urlpatterns = [
    path("wards/<int:ward_id>/members/", member_list, name="members"),
    path("wards/<int:ward_id>/members/invite/", invite, name="invite"),
    path("members/<int:member_id>/", edit_member, name="member"),
    path("members/<int:member_id>/remove/", remove_member, name="member-remove"),
    path("members/<int:member_id>/password-link/", password_link, name="member-password-link"),
    path("invitations/<int:invitation_id>/renew/", renew_invitation, name="invitation-renew"),
    path("invitations/<int:invitation_id>/revoke/", revoke_invitation, name="invitation-revoke"),
    path("join/<slug:token>/", join, name="join"),
]
