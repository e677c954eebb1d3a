"""A ward's members and invitations, and the page that an invitation leads to."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from wards import accounts, mail, members
from wards.access import fetch, user_of
from wards.forms.accounts import NewAccountForm
from wards.forms.members import InvitationForm, MemberForm
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.models import Invitation, Member, Role, Ward
from wards.views.accounts import dead_link, sign_in_as

NEW_LINK = "new link for ward %d"  # where the session holds a link until it has been shown, once


@require_safe
def member_list(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    invitations = list(ward.invitations.standing().select_related("nurse"))
    invited = [invitation.nurse_id for invitation in invitations if invitation.nurse_id]
    context = {
        "ward": ward,
        "members": ward.members.select_related("user", "nurse").order_by("user__name", "pk"),
        "invitations": invitations,
        "uninvited": members.unlinked_nurses(ward).exclude(pk__in=invited),
        "new_link": request.session.pop(NEW_LINK % ward.pk, None),
        "is_local": mail.is_local(request),
    }
    return render(request, "members/list.html", context)


@require_http_methods(["GET", "POST"])
def edit_member(request: HttpRequest, ward_id: int, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER, ward_id=ward_id)
    initial = {"role": member.role, "nurse": member.nurse_id}
    form = MemberForm(posted(request), member.ward, member, initial=initial)
    if succeeds(form, lambda: members.change_member(member, user_of(request), **form.cleaned_data)):
        messages.success(request, _("Saved the changes to %s.") % member.user)
        stepped_down = member.user == request.user and not member.is_manager
        return redirect("ward" if stepped_down else "members", ward_id)
    context = {
        "ward": member.ward,
        "member": member,
        "form": form,
        "has_mail": mail.is_set_up(),
        "may_reset": accounts.may_reset(user_of(request), member.user),
    }
    return render(request, "members/edit.html", context)


@require_POST
def remove_member(request: HttpRequest, ward_id: int, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER, ward_id=ward_id)
    with refusals_as_messages(request):
        members.remove_member(member, user_of(request))
        messages.success(request, _("%s is no longer a member.") % member.user)
        if member.user == request.user:
            return redirect("home")
    return redirect("members", ward_id)


@require_POST
def password_link(request: HttpRequest, ward_id: int, member_id: int) -> HttpResponse:
    member = fetch(request, Member, member_id, Role.MANAGER, ward_id=ward_id)
    with refusals_as_messages(request):
        link = accounts.password_path_from_manager(member, user_of(request))
        request.session[NEW_LINK % ward_id] = {
            "address": mail.site_address(request) + link,
            "person": str(member.user),
            "is_password": True,
        }
    return redirect("members", ward_id)


@require_http_methods(["GET", "POST"])
def invite(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    form = InvitationForm(posted(request), ward, initial={"nurse": request.GET.get("nurse")})
    if succeeds(form, lambda: _invite(request, ward, **form.cleaned_data)):
        return redirect("members", ward.pk)
    context = {
        "ward": ward,
        "form": form,
        "has_mail": mail.is_set_up(),
        "is_local": mail.is_local(request),
    }
    return render(request, "members/invite.html", context)


@require_POST
def renew_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    old = fetch(request, Invitation, invitation_id, Role.MANAGER)
    with refusals_as_messages(request):
        members.revoke_invitation(old, user_of(request))
        _invite(request, old.ward, role=old.role, email=old.email, nurse=old.nurse)
    return redirect("members", old.ward_id)


def _invite(request: HttpRequest, ward: Ward, **details: Any) -> None:
    """The manager is shown the link unless it went by mail."""
    invitation, link = members.invite(ward, user_of(request), **details)
    address = mail.site_address(request) + link
    if invitation.email and mail.is_set_up():
        if members.mail_invitation(invitation, address):
            messages.success(request, _("The invitation is on its way to %s.") % invitation.email)
            return
        messages.warning(request, _("The mail could not be sent. Pass the link on yourself."))
    request.session[NEW_LINK % ward.pk] = {"address": address, "person": str(invitation)}


@require_POST
def revoke_invitation(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = fetch(request, Invitation, invitation_id, Role.MANAGER)
    with refusals_as_messages(request):
        members.revoke_invitation(invitation, user_of(request))
        messages.success(request, _("The invitation for %s is withdrawn.") % invitation)
    return redirect("members", invitation.ward_id)


@login_not_required
@require_http_methods(["GET", "POST"])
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

    def accept() -> None:
        if isinstance(form, NewAccountForm):
            sign_in_as(request, members.join_with_new_account(invitation, *form.account()).user)
        else:
            members.accept_invitation(invitation, user_of(request))

    if succeeds(form, accept):
        messages.success(request, _("Welcome to %s.") % invitation.ward.name)
        return redirect("ward", invitation.ward_id)
    return render(request, "members/join.html", {"invitation": invitation, "form": form})


urlpatterns = [
    path("wards/<int:ward_id>/members/", member_list, name="members"),
    path("wards/<int:ward_id>/members/invite/", invite, name="invite"),
    path("wards/<int:ward_id>/members/<int:member_id>/", edit_member, name="member"),
    path(
        "wards/<int:ward_id>/members/<int:member_id>/remove/", remove_member, name="member-remove"
    ),
    path(
        "wards/<int:ward_id>/members/<int:member_id>/password-link/",
        password_link,
        name="member-password-link",
    ),
    path("invitations/<int:invitation_id>/renew/", renew_invitation, name="invitation-renew"),
    path("invitations/<int:invitation_id>/revoke/", revoke_invitation, name="invitation-revoke"),
    path("join/<slug:token>/", join, name="join"),
]
