"""The rule book. A rule's parameters, its sentence and how it lowers stand in its one class."""

from typing import Annotated, get_args

from pydantic import Field

from solvers.rules import amounts, custom, fairness, people, rest, runs, weekends, weeks
from solvers.rules.base import Rule

AnyRule = Annotated[
    amounts.ContractHours
    | amounts.MaxHours
    | amounts.MinHours
    | amounts.MaxShifts
    | amounts.MinShifts
    | amounts.MaxWeekdayShifts
    | amounts.MinWeekdayShifts
    | amounts.MaxHolidayShifts
    | amounts.MinHolidayShifts
    | weeks.WeeklyShifts
    | runs.MaxDaysOn
    | runs.MinDaysOn
    | runs.MaxDaysOff
    | runs.MinDaysOff
    | runs.MaxShiftRun
    | runs.MinShiftRun
    | runs.AllowedRunLengths
    | runs.NoLoneNight
    | weeks.DaysOrNights
    | rest.MinRest
    | rest.Succession
    | rest.DaysOffAfterNights
    | rest.DaysBetweenNights
    | weekends.CompleteWeekends
    | weekends.SameWeekendShift
    | weekends.MaxWeekends
    | weekends.MaxWeekendsInFour
    | weekends.MaxWeekendsInARow
    | weekends.NoNightBeforeFreeWeekend
    | people.WorkTogether
    | people.KeepApart
    | people.NeverWork
    | people.SkillRequired
    | people.SecondarySkill
    | people.CyclicPattern
    | fairness.FairNights
    | fairness.FairWeekends
    | fairness.FairRefusals
    | fairness.Balance
    | custom.CustomPattern,
    Field(discriminator="kind"),
]

RULES: dict[str, type[Rule]] = {
    rule.model_fields["kind"].default: rule for rule in get_args(get_args(AnyRule)[0])
}
