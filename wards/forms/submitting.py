"""Joins a form to the function that does its work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms import BaseForm
from django.http import HttpRequest, QueryDict


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. A POST with nothing in it is still a POST."""
    return request.POST if request.method == "POST" else None


def succeeds(form: BaseForm, act: Callable[[], object]) -> bool:
    """Act on a valid form, and say whether that was done."""
    if form.is_valid():
        with refusals_on(form):
            act()
            return True
    return False


@contextmanager
def refusals_on(form: BaseForm) -> Iterator[None]:
    """A refusal goes on the form, beside its field if the form shows it."""
    try:
        yield
    except ValidationError as error:
        by_field = getattr(error, "error_dict", None) or {NON_FIELD_ERRORS: error.error_list}
        for field, errors in by_field.items():
            form.add_error(field if field in form.fields else None, ValidationError(errors))


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button that has no form to show a refusal on."""
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
