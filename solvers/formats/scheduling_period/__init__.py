"""SchedulingPeriod XML: version 2.4, and the `Match` rules of version 3.0.

Every rule in this format is soft, and a large weight stands for a hard one. A ward that is read
here scores as it does in the format's own evaluator, whose oddities all stay in this package.
"""

from solvers.document.ward import WardDocument
from solvers.formats.scheduling_period import contracts, cover, nodes, people, requests
from solvers.formats.scheduling_period.setting import Setting
from solvers.formats.scheduling_period.staff import read_staff


def read_scheduling_period(text: str) -> WardDocument:
    root = nodes.parse(text)
    setting = Setting(root)
    staff = read_staff(setting)
    wishes, holidays = requests.read_requests(setting, staff)
    demand = list(cover.read_demand(setting))
    terms = contracts.Contracts(setting, staff, holidays)
    parts = {
        "name": root.words("@ID"),
        "start": setting.start,
        "days": setting.days,
        "holidays": setting.public_holidays,
        "shift_types": list(setting.shift_types.values()),
        "skills": [{"id": id, "name": name} for id, name in setting.skills.items()],
        "contracts": list(terms.contracts()),
        "nurses": [employee.nurse(setting) for employee in staff.values()],
        "rules": [*terms.rules(), *people.read_rules(setting, staff)],
        "demand": demand,
        "requests": wishes,
        "pins": list(requests.read_pins(setting, staff)),
    }
    root.refuse_unread()
    return WardDocument.parse(parts)
