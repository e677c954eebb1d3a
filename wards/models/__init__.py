"""What is true of a ward, one file for each subject."""

from wards.models.changes import Change, Topic
from wards.models.demand import Demand
from wards.models.links import FirstAccountLink, Invitation, PasswordLink
from wards.models.past import PastShift, PastTotals
from wards.models.requests import Request
from wards.models.rules import Rule
from wards.models.shifts import ShiftType
from wards.models.staff import Contract, ContractChange, Grade, Nurse, Skill
from wards.models.tokens import Token
from wards.models.users import User
from wards.models.wards import Holiday, Member, Role, Ward

__all__ = [
    "Change",
    "Contract",
    "ContractChange",
    "Demand",
    "FirstAccountLink",
    "Grade",
    "Holiday",
    "Invitation",
    "Member",
    "Nurse",
    "PasswordLink",
    "PastShift",
    "PastTotals",
    "Request",
    "Role",
    "Rule",
    "ShiftType",
    "Skill",
    "Token",
    "Topic",
    "User",
    "Ward",
]
