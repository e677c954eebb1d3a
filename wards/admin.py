"""The Django admin, for operators: accounts, and who belongs to which ward.

It shows no rosters, requests or leave. No task of a ward needs it.
"""

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from wards.models import Member, User, Ward

admin.site.site_header = admin.site.site_title = _("Wardrota operators")
admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):
    ordering = ["email"]
    list_display = ["email", "name", "is_active", "is_staff", "last_login"]
    list_filter = ["is_active", "is_staff"]
    search_fields = ["email", "name"]
    readonly_fields = ["last_login", "date_joined"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "last_login", "date_joined"]}),
        (_("Access"), {"fields": ["is_active", "is_staff", "is_superuser"]}),
    ]
    add_fieldsets = [(None, {"fields": ["email", "name", "password1", "password2"]})]


class MemberInline(admin.TabularInline):
    """So that a ward whose last manager has gone can be given another."""

    model = Member
    fields = ["user", "role"]
    autocomplete_fields = ["user"]
    extra = 0


@admin.register(Ward)
class WardAdmin(admin.ModelAdmin):
    list_display = ["name", "time_zone", "created_at"]
    search_fields = ["name"]
    fields = ["name", "time_zone"]
    inlines = [MemberInline]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Ward | None = None) -> bool:
        """Its manager deletes a ward, on the settings page."""
        return False
