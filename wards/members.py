"""Who belongs to a ward, in which role, and how they are invited."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from wards import accounts, mail
from wards.changes import record
from wards.models import Invitation, Member, Nurse, Role, Topic, User, Ward


def unlinked_nurses(ward: Ward) -> QuerySet[Nurse]:
    """Those who have no account and have not left."""
    return ward.nurses.filter(Q(last_day=None) | Q(last_day__gte=ward.today()), member=None)


@transaction.atomic
def change_member(member: Member, user: User | None, *, role: Role, nurse: Nurse | None) -> None:
    ward = member.ward
    ward.lock()
    _reload(member)
    if role != Role.MANAGER:
        _step_down(member)
    if role != member.role:
        facts = {"person": member.user, "role": Role(role).label}
        record(ward, user, Topic.MEMBERS, _("The role of %(person)s is now: %(role)s.") % facts)
    if nurse != member.nurse:
        _require_free(ward, nurse)
        if member.nurse:
            summary = _("No longer linked to the account of %s.") % member.user
            record(ward, user, Topic.MEMBERS, summary, member.nurse)
        if nurse:
            record(
                ward, user, Topic.MEMBERS, _("Linked to the account of %s.") % member.user, nurse
            )
            nurse.invitations.all().delete()
    member.role, member.nurse = role, nurse
    member.full_clean()
    member.save()


@transaction.atomic
def remove_member(member: Member, user: User | None) -> None:
    """Her account stays, and so does her row of the roster."""
    member.ward.lock()
    _reload(member)
    _step_down(member)
    record(member.ward, user, Topic.MEMBERS, _("Removed %s from the members.") % member.user)
    member.delete()


@transaction.atomic
def invite(
    ward: Ward, user: User, *, role: Role, email: str = "", nurse: Nurse | None = None
) -> tuple[Invitation, str]:
    """The invitation and the path of its link. It replaces any other for the same person."""
    ward.lock()
    email = User.objects.normalize_email(email)
    invitation = Invitation(ward=ward, invited_by=user, role=role, email=email, nurse=nurse)
    invitation.clean_fields(exclude=["digest", "expires_at"])
    _require_free(ward, nurse)
    if email:
        if ward.members.filter(user__email=email).exists():
            raise ValidationError({"email": _("She is a member already.")})
        ward.invitations.filter(email=email).delete()
    if nurse:
        nurse.invitations.all().delete()
    token = invitation.issue()
    facts = {"person": email or _("someone by link"), "role": Role(role).label}
    record(ward, user, Topic.MEMBERS, _("Invited %(person)s as: %(role)s.") % facts, nurse)
    return invitation, reverse("join", args=[token])


def mail_invitation(invitation: Invitation, link: str) -> bool:
    subject = _("Join %s on Wardrota") % invitation.ward.name
    context = {"invitation": invitation, "link": link}
    return mail.send(invitation.email, subject, "mail/invitation.txt", context)


@transaction.atomic
def revoke_invitation(invitation: Invitation, user: User | None) -> None:
    invitation.ward.lock()
    if not invitation.spend():
        raise accounts.link_is_spent()
    summary = _("Withdrew the invitation of %s.") % (invitation.email or _("someone by link"))
    record(invitation.ward, user, Topic.MEMBERS, summary, invitation.nurse)


@transaction.atomic
def accept_invitation(invitation: Invitation, user: User) -> Member:
    """The caller has proved that she is `user`: the link alone never opens an existing account."""
    ward, nurse = invitation.ward, invitation.nurse
    ward.lock()
    if invitation.email not in ("", user.email):
        raise ValidationError(_("This invitation is for %s.") % invitation.email)
    if ward.members.filter(user=user).exists():
        raise ValidationError(_("You are a member of this ward already."))
    if not invitation.spend():
        raise accounts.link_is_spent()
    _require_free(ward, nurse)
    facts = {"person": user.email, "role": invitation.get_role_display()}
    record(ward, user, Topic.MEMBERS, _("%(person)s joined as: %(role)s.") % facts, nurse)
    return Member.objects.create(ward=ward, user=user, role=invitation.role, nurse=nurse)


@transaction.atomic
def join_with_new_account(invitation: Invitation, email: str, name: str, password: str) -> Member:
    return accept_invitation(invitation, accounts.create_account(email, name, password))


def _reload(member: Member) -> None:
    """Another manager may have changed her before the lock was ours."""
    try:
        member.refresh_from_db()
    except Member.DoesNotExist:
        raise ValidationError(_("She is no longer a member.")) from None


def _step_down(member: Member) -> None:
    """A ward always keeps a manager who can sign in. Invitations go with the one who made them."""
    others = member.ward.members.filter(role=Role.MANAGER, user__is_active=True)
    if member.is_manager and not others.exclude(pk=member.pk).exists():
        raise ValidationError(_("A ward needs a manager. Make someone else a manager first."))
    member.ward.invitations.filter(invited_by=member.user).delete()


def _require_free(ward: Ward, nurse: Nurse | None) -> None:
    if nurse and nurse.ward_id != ward.pk:
        raise ValidationError(_("That nurse belongs to another ward."))
    if nurse and ward.members.filter(nurse=nurse).exists():
        raise ValidationError(_("%s is linked to another member.") % nurse)
