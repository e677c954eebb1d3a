"""The one door to a ward's data. Every view begins by fetching its object here."""

from collections.abc import Callable
from functools import cache, reduce, wraps
from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import BigIntegerField, ForeignKey, Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from wards.models import Member, Nurse, Role, User, Ward
from wards.statements import statement

M = TypeVar("M", bound=Model)
View = Callable[..., HttpResponse]


def fetch(
    request: HttpRequest,
    source: type[M] | QuerySet[M],
    pk: int,
    least: Role,
    *,
    ward_id: int | None = None,
) -> M:
    """The object, if the caller has at least that role in the ward that owns it.

    A stranger gets 404, so that she cannot learn what exists, and a member with too low a role
    gets 403. The caller's membership is left in `request.member`, for templates. Give `ward_id`
    where the address names the ward as well as the object.
    """
    if not request.user.is_authenticated or pk > BigIntegerField.MAX_BIGINT:
        raise Http404
    rows = _with_ward(source, pk) if isinstance(source, QuerySet) else _row_with_ward(source, pk)
    if (found := next(iter(rows), None)) is None:
        raise Http404
    ward = cast(Ward, reduce(getattr, _path_to_ward(found._meta.model), found))
    member = next(iter(_membership(ward.pk, request.user.pk)), None)
    if member is None or ward_id not in (None, ward.pk):
        raise Http404
    member.ward, member.user = ward, request.user
    request.member = member  # type: ignore[attr-defined]
    if not member.is_at_least(least):
        raise PermissionDenied(_("Your role on this ward does not allow that."))
    return found


def fetch_locked(request: HttpRequest, source: type[M] | QuerySet[M], pk: int, least: Role) -> M:
    """As `fetch`, but read under the ward's lock, so that two changes to one row both hold."""
    fetch(request, source, pk, least)
    member_of(request).ward.lock()
    return fetch(request, source, pk, least)


def under_lock(model: type[Model]) -> Callable[[View], View]:
    """For the view of a form, whose address names a row of this model, as `ward_id` does a ward.

    A POST is read, checked and saved under the ward's lock. So neither the row that it changes nor
    a row that it picks can be deleted between the check and the save.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def locked(request: HttpRequest, **named: Any) -> HttpResponse:
            if request.method != "POST":
                return view(request, **named)
            with transaction.atomic():
                fetch_locked(request, model, named[f"{model._meta.model_name}_id"], Role.NURSE)
                return view(request, **named)

        return locked

    return decorate


def member_of(request: HttpRequest) -> Member:
    """The caller's membership of the ward that `fetch` last let her into."""
    return cast(Member, request.member)  # type: ignore[attr-defined]


def user_of(request: HttpRequest) -> User:
    """The caller, in a view that only a signed-in user can reach."""
    return cast(User, request.user)


def visible(user: User, source: type[M] | QuerySet[M], least: Role) -> QuerySet[M]:
    """The rows of all the wards in which the user has at least that role."""
    rows = _rows(source)
    wards = Member.objects.filter(user=user, role__in=least.and_above()).values("ward")
    return rows.filter(**{"__".join([*_path_to_ward(rows.model), "pk", "in"]): wards})


def own_nurses(user: User) -> list[Nurse]:
    """The user's own row on each roster that she is on."""
    return _own_nurses(user.pk)


def memberships_of(user: User) -> list[Member]:
    """With their wards, in order of name."""
    return _memberships(user.pk)


def _with_ward(source: type[M] | QuerySet[M], pk: int) -> QuerySet[M]:
    rows = _rows(source).filter(pk=pk).order_by()
    path = _path_to_ward(rows.model)
    return rows.select_related("__".join(path)) if path else rows


_row_with_ward = statement(_with_ward)


@statement
def _membership(ward: int, user: int) -> QuerySet[Member]:
    return Member.objects.filter(ward=ward, user=user).select_related("nurse")


@statement
def _memberships(user: int) -> QuerySet[Member]:
    return Member.objects.filter(user=user).select_related("ward").order_by("ward__name")


@statement
def _own_nurses(user: int) -> QuerySet[Nurse]:
    nurses = Nurse.objects.filter(member__user=user).select_related("ward")
    return nurses.order_by("ward__name", "pk")


def _rows(source: type[M] | QuerySet[M]) -> QuerySet[M]:
    return source if isinstance(source, QuerySet) else source._default_manager.all()


@cache
def _path_to_ward(model: type[Model]) -> tuple[str, ...]:
    """The shortest chain of required foreign keys from a model to the ward that owns it."""
    trails: list[tuple[type[Model], tuple[str, ...]]] = [(model, ())]
    for here, path in trails:
        if here is Ward:
            return path
        trails += [
            (field.related_model, (*path, field.name))
            for field in here._meta.fields
            if isinstance(field, ForeignKey) and not field.null
        ]
    raise TypeError(f"no ward owns a {model.__name__}")
