"""Making accounts, and getting back into one.

An account belongs to a person and not to a ward, so a ward's manager has little power over it.
"""

import datetime as dt
from collections.abc import Mapping

from axes.utils import reset as forget_failures
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from wards import mail
from wards.changes import record
from wards.models import FirstAccountLink, Member, PasswordLink, Role, Topic, User

BETWEEN_MAILS = dt.timedelta(minutes=5)  # so that the public form cannot flood an inbox


def link_is_spent() -> ValidationError:
    return ValidationError(_("This link has been used, withdrawn or has expired."), code="spent")


def address_tried(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """What failed sign-ins are counted by. Changing the case must not buy more guesses."""
    typed = (credentials or {}).get("username") or request.POST.get("username")
    return User.objects.normalize_email(typed)


def create_account(email: str, name: str, password: str, *, operator: bool = False) -> User:
    user = User(email=email, name=name, is_staff=operator, is_superuser=operator)
    validate_password(password, user)
    user.set_password(password)
    save_account(user)
    return user


def save_account(user: User) -> None:
    """The database decides whether the address is free, since two may ask for it at once."""
    user.full_clean(validate_unique=False, validate_constraints=False)
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        raise ValidationError(_("There is already an account with this address.")) from None
    PasswordLink.objects.filter(user=user).delete()


def has_operator() -> bool:
    return User.objects.filter(is_superuser=True).exists()


def first_account_path() -> str | None:
    """A new link that makes the first account, or None if there is an operator already.

    It is for the server's console: being first to find the address must not be enough.
    """
    if has_operator():
        return None
    FirstAccountLink.objects.filter(expires_at__lte=timezone.now()).delete()
    return reverse("first-account", args=[FirstAccountLink().issue()])


@transaction.atomic
def create_first_account(link: FirstAccountLink, email: str, name: str, password: str) -> User:
    """Each start prints a link. Locking them all lets one caller through, whichever she holds."""
    links = list(FirstAccountLink.objects.select_for_update().order_by("pk"))
    if link not in links or has_operator():
        raise link_is_spent()
    FirstAccountLink.objects.all().delete()
    return create_account(email, name, password, operator=True)


def may_reset(manager: User, user: User) -> bool:
    """Whoever holds a password link can become that user, so it must open nothing new to her."""
    if user == manager or user.is_staff or user.is_superuser or not manager.is_active:
        return False
    managed = manager.memberships.filter(role=Role.MANAGER).values_list("ward", flat=True)
    wards = set(user.memberships.values_list("ward", flat=True))
    return bool(wards) and wards <= set(managed)


@transaction.atomic
def password_path(user: User, manager: User | None = None) -> str:
    """A new link at which the user chooses a password. Her earlier one stops working."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    PasswordLink.objects.filter(user=user).delete()
    return reverse("password-reset", args=[PasswordLink(user=user, manager=manager).issue()])


@transaction.atomic
def password_path_from_manager(member: Member, manager: User) -> str:
    """For installations without mail. The history shows that the link was made."""
    if mail.is_set_up():
        raise ValidationError(_("She can have a link mailed to her from the sign-in page."))
    if not may_reset(manager, member.user):
        raise ValidationError(
            _("This account is not yours to reset. Whoever runs Wardrota here can make the link.")
        )
    record(member.ward, manager, Topic.MEMBERS, _("Made a password link for %s.") % member.user)
    return password_path(member.user, manager)


def mail_password_link(email: str, site: str) -> None:
    """Says nothing of the outcome, so that the form does not tell who has an account."""
    user = User.objects.filter(email=User.objects.normalize_email(email), is_active=True).first()
    lately = PasswordLink.objects.filter(created_at__gt=timezone.now() - BETWEEN_MAILS)
    if user and not lately.filter(user=user).exists():
        context = {"link": site + password_path(user)}
        mail.send(user.email, _("Choose a new password"), "mail/password.txt", context)


def find_password_link(token: str) -> PasswordLink | None:
    """A manager's link is judged again now: the account may since have joined another ward."""
    link = PasswordLink.objects.filter(user__is_active=True).with_token(token)
    if link and link.manager and not may_reset(link.manager, link.user):
        return None
    return link


@transaction.atomic
def reset_password(link: PasswordLink, password: str) -> None:
    if not link.spend():
        raise link_is_spent()
    set_password(link.user, password)
    link.user.tokens.all().delete()  # this is how a stolen account is got back


def set_password(user: User, password: str) -> None:
    """This signs her out everywhere, and lifts a lockout."""
    validate_password(password, user)
    user.set_password(password)
    save_account(user)
    forget_failures(username=user.email)
