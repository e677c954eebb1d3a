"""Shift types, grades, skills, contracts, nurses and rules, with the ward document's fields."""

from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiSerializerExtension
from rest_framework import serializers
from rest_framework.request import Request

from api.bodies import json_body
from api.errors import refuse
from api.routing import Paged
from api.shapes import Day, Reference, References, RowShape, Shape
from solvers import limits
from solvers.document.fields import MINUTES_A_DAY
from solvers.rules import RULES
from wards import nurses
from wards.editing import save_definition
from wards.models import Contract, Grade, Nurse, Rule, ShiftType, Skill, User
from wards.models.parts import KEY_LENGTH
from wards.rules import save_rule


class NamedShape(RowShape):
    id = serializers.CharField(
        source="key", max_length=KEY_LENGTH, required=False, help_text="Yours. It never changes."
    )

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if not (values.get("key") or values.get("name")):
            raise refuse("name", _("Give a name, an id, or both."), "required")
        return values

    @classmethod
    def store(cls, row: Any, body: Mapping[str, Any], user: User) -> Any:
        cls.fill(row, body)
        save_definition(row, user)
        return row


class ShiftTypeSerializer(NamedShape):
    class Meta:
        model = ShiftType
        fields = ["id", "name", "code", "start", "end", "minutes", "night", "colour", "assignable"]
        extra_kwargs = {
            "code": {"help_text": "Shown in the grid; else the id."},
            "minutes": {"max_value": MINUTES_A_DAY, "help_text": "Paid; else from start to end."},
            "night": {"help_text": "If null, whether it runs past midnight."},
            "colour": {"help_text": "Such as #3366cc."},
        }


class GradeSerializer(NamedShape):
    """Grades are listed from the highest. A new one is the lowest."""

    class Meta:
        model = Grade
        fields = ["id", "name"]


class SkillSerializer(NamedShape):
    class Meta:
        model = Skill
        fields = ["id", "name"]


class ContractSerializer(NamedShape):
    class Meta:
        model = Contract
        fields = ["id", "name", "hours_per_week"]


class ContractChangeSerializer(Shape):
    date = Day(help_text="The first day on the new contract.")
    contract = Reference("contracts")


class NurseSerializer(NamedShape):
    """To retire a nurse, give her a `last_day`."""

    grade = Reference("grades", required=False, allow_null=True)
    skills = References(child=Reference("skills"), required=False)
    secondary_skills = References(child=Reference("skills"), required=False)
    contract = Reference("contracts", required=False, allow_null=True)
    contract_changes = ContractChangeSerializer(many=True, required=False, max_length=limits.DAYS)

    class Meta:
        model = Nurse
        fields = [
            "id",
            "name",
            "grade",
            "skills",
            "secondary_skills",
            "contract",
            "contract_changes",
            "first_day",
            "last_day",
        ]

    def validate_contract_changes(self, changes: list[Any]) -> list[Any]:
        if len({change["date"] for change in changes}) < len(changes):
            raise serializers.ValidationError(_("Two of them have the same date."))
        return changes

    @classmethod
    def store(cls, row: Nurse, body: Mapping[str, Any], user: User) -> Nurse:
        lists = cls.fill(row, body, ward=row.ward)
        nurses.save_nurse(row, user, lists.get("skills", ()), lists.get("secondary_skills", ()))
        wanted = {each["date"]: each["contract"] for each in lists.get("contract_changes", ())}
        for change in row.contract_changes.all():
            if change.date not in wanted:
                nurses.cancel_contract_change(change, user)
            elif wanted[change.date] == change.contract:
                del wanted[change.date]
        for date, contract in wanted.items():
            nurses.change_contract(row, date, contract, user)
        return row


class NurseFilter(Paged):
    grade = serializers.CharField(required=False, source="grade__key")
    skill = serializers.CharField(required=False, source="skills__key")
    contract = serializers.CharField(required=False, source="contract__key")
    employed_on = Day(required=False)

    @classmethod
    def narrow(cls, rows: Any, query: dict[str, Any]) -> QuerySet[Any]:
        date = query.pop("employed_on", None)
        return (rows.employed(date, date) if date else rows).filter(**query)


class RuleSerializer(serializers.Serializer):
    """The rule book knows each kind's fields, so a rule passes through as it is."""

    def to_representation(self, row: Rule) -> dict[str, Any]:
        return row.to_part().model_dump(mode="json")

    @classmethod
    def patched(cls, row: Rule, request: Request) -> dict[str, Any]:
        return {**cls(row).data, **json_body(request)}

    @classmethod
    def store(cls, row: Rule, body: Mapping[str, Any], user: User) -> Rule:
        return save_rule(row.ward, body, user, row if row.pk else None)


class RuleSchema(OpenApiSerializerExtension):
    target_class = RuleSerializer

    def get_name(self, *_: Any) -> str:
        return "Rule"

    def map_serializer(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        if auto_schema.method == "PATCH" and direction == "request":
            text = "Any fields of the rule's kind."
            return {"type": "object", "additionalProperties": {}, "description": text}
        return {"allOf": [{"$ref": "#/components/schemas/DocumentRule"}]}


class RuleFilter(Paged):
    kind = serializers.ChoiceField(list(RULES), required=False)
    contract = serializers.CharField(required=False, source="contract__key")
    nurse = serializers.CharField(required=False, source="nurse__key")
