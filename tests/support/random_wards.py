"""Seeded random wards that use every rule, with history, leave, pins and a baseline."""

import datetime as dt
import random

from solvers import WardDocument
from solvers.document.fields import WEEKDAYS
from solvers.rules import RULES

SHIFTS = [
    {"id": "E", "start": "07:00", "end": "14:30"},
    {"id": "N", "start": "21:00", "end": "07:15", "minutes": 600},
    {"id": "L", "start": "13:30", "end": "21:00"},
]


class _Draws(random.Random):
    def __init__(self, seed, nurses, days, shifts):
        super().__init__(seed)
        self.days = days
        self.start = dt.date(2027, 3, 1) + dt.timedelta(self.randrange(7))
        self.nurses = [f"n{n}" for n in range(nurses)]
        self.shifts = [shift["id"] for shift in SHIFTS[:shifts]]

    def maybe(self, chance, **fields):
        return fields if self.random() < chance else {}

    def date(self):
        return self.start + dt.timedelta(self.randint(-2, self.days))

    def some(self, items):
        return self.sample(list(items), self.randint(1, min(2, len(items))))

    def cells(self, count):
        return [self.choice([None, *self.shifts]) for _ in range(count)]

    def blank(self, sort):
        return {
            "number": lambda: self.randint(1, 4),
            "numbers": lambda: self.some(range(1, 5)),
            "hours": lambda: self.choice([7.5, 11, 20, 37.5]),
            "shifts": lambda: self.some(self.shifts),
            "cycle": lambda: self.cells(3),
            "window": lambda: self.choice(["week", "fortnight", "period", "period", 5]),
            "weekdays": lambda: self.some(WEEKDAYS),
            "date": self.date,
            "nurse": lambda: self.choice(self.nurses),
            "skill": lambda: "eye",
            "text": lambda: "A local rule",
        }[sort]()

    def rule(self, kind, hard):
        if kind == "balance":
            return {"kind": kind, "weight": 7}
        fields = RULES[kind].model_fields
        rule = {
            name: self.blank(sort)
            for name, sort in RULES[kind].blanks().items()
            if fields[name].is_required() or name in ("per", "shifts")
        }
        if kind == "pattern":
            steps = ["on", "off", "any", {"shifts": self.some(self.shifts), "off": True}]
            patterns = [{"steps": self.choices(steps, k=self.randint(1, 9))} for _ in range(2)]
            least = self.randint(0, 1)
            bounds = {"minimum": least, "maximum": least + self.randint(0, 2)}
            rule |= {"patterns": patterns, "squared": self.random() < 0.5, **bounds}
        scope = self.choice([{}, {}, {"contract": "part"}, {"nurse": self.choice(self.nurses)}])
        weight = "must" if self.random() < hard else self.randint(1, 40)
        return (
            rule | scope | self.maybe(0.2, first_day=self.date()) | {"kind": kind, "weight": weight}
        )

    def nurse(self, name):
        return {
            "id": name,
            "grade": self.choice(["senior", "junior"]),
            "contract": self.choice(["full", "part"]),
            "history": {"shifts": self.cells(self.choice([0, 3, 14])), "days": 28, "nights": 2},
            **self.maybe(0.7, **{self.choice(["skills", "secondary_skills"]): ["eye"]}),
            **self.maybe(0.2, **{self.choice(["first_day", "last_day"]): self.date()}),
            **self.maybe(0.2, contract_changes=[{"date": self.date(), "contract": "part"}]),
        }

    def request(self, hard):
        kind = self.choice(["day_off", "day_on", "shift", "not_shift", "hours", "leave", "duty"])
        return {
            "nurse": self.choice(self.nurses),
            "kind": kind,
            "priority": "must" if self.random() < hard else self.randint(1, 9),
            **(self.maybe(0.1, weekday=self.choice(WEEKDAYS)) or {"date": self.date()}),
            **({"shifts": self.some(self.shifts)} if "shift" in kind else {}),
            **({"start": "09:00", "end": "17:00"} if kind in ("hours", "duty") else {}),
        }

    def demand(self):
        return {
            "shifts": self.some(self.shifts),
            "minimum": self.randint(0, 1),
            "weights": {"above_preferred": self.randint(0, 2)},
            **self.maybe(0.5, preferred=self.randint(1, 2)),
            **self.maybe(0.3, maximum=2),
            **self.choice([{}, {}, {"skill": "eye"}, {"grade": "senior"}]),
        }


def random_ward(seed, *, nurses=4, days=14, shifts=3, rules=10, hard=0.2):
    draws = _Draws(seed, nurses, days, shifts)
    pin = {"nurse": draws.nurses[0], "date": draws.date(), "shift": draws.cells(1)[0]}
    return WardDocument.parse(
        {
            "start": draws.start,
            "days": days,
            "options": {
                "forgive_requested": draws.random() < 0.5,
                "weekend": {"night_before": draws.random() < 0.5},
            },
            "holidays": [draws.date()],
            "shift_types": SHIFTS[:shifts],
            "grades": [{"id": "senior"}, {"id": "junior"}],
            "skills": [{"id": "eye"}],
            "contracts": [
                {"id": "full", "hours_per_week": 37.5},
                {"id": "part", "hours_per_week": 20},
            ],
            "nurses": [draws.nurse(name) for name in draws.nurses],
            "rules": [draws.rule(kind, hard) for kind in draws.sample(list(RULES), rules)],
            "demand": [draws.demand() for _ in range(3)],
            "requests": [draws.request(hard) for _ in range(nurses * days // 5)],
            "baseline": {name: draws.cells(days) for name in draws.nurses},
            **draws.maybe(0.3, pins=[pin]),
        }
    )
