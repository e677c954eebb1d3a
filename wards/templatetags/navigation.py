"""Draws the navigation from the caller's memberships, in one query."""

from typing import Any

from django import template
from django.urls import reverse

from wards import navigation
from wards.access import memberships_of
from wards.models import Member, Ward
from wards.navigation import Link, links

register = template.Library()


@register.inclusion_tag("components/top_bar.html", takes_context=True)
def top_bar(context: template.Context, ward: Ward | None = None, own: bool = False) -> Any:
    """The bar of a ward's pages, of a nurse's `own` pages, or of a page that is neither."""
    request = context.get("request")
    if request is None or not request.user.is_authenticated:
        return {}
    members = memberships_of(request.user)
    here: Member | None = next((m for m in members if ward and m.ward_id == ward.pk), None)
    if ward and here and here.is_senior:
        sections = navigation.ward_sections(ward.pk, manages=here.is_manager, path=request.path)
    else:
        own = own or here is not None
        sections = links(navigation.OWN, path=request.path) if own else []
    my_shifts = navigation.OWN[:1] if not own and any(m.nurse_id for m in members) else []
    return {
        "user": request.user,
        "ward": ward,
        "own": own,
        "sections": sections,
        "wards": [
            Link(member.ward.name, reverse("ward", args=[member.ward_id]), member is here)
            for member in members
            if member.is_senior
        ],
        "new_ward": links(navigation.NEW_WARD),
        "account": links(my_shifts + navigation.ACCOUNT),
    }


@register.simple_tag(takes_context=True)
def setup_links(context: template.Context, ward: Ward) -> list[Link]:
    return links(navigation.SETUP, ward.pk, path=context["request"].path)
