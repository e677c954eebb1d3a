"""Small invented wards in the formats that Wardrota reads."""

CURTOIS = """\
# Two nurses, one week
SECTION_HORIZON
7

SECTION_SHIFTS
E,480,
L,480,E

SECTION_STAFF
Åsa,E=7|L=1,2400,960,4,2,2,1
Bo,E=7|L=0,2400,960,4,2,2,0

SECTION_DAYS_OFF
Åsa,0

SECTION_SHIFT_ON_REQUESTS
Bo,0,E,3

SECTION_SHIFT_OFF_REQUESTS
Åsa,2,E,2

SECTION_COVER
0,E,1,100,1
1,E,1,100,1
2,E,2,100,1
"""

_SHIFTS = (("E", "Early", 7, 15, 8), ("L", "Late", 14, 22, 7.5), ("N", "Night", 21, 7, 10))


def element(tag, *children, **attributes):
    written = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{written}>{''.join(map(str, children))}</{tag}>"


def elements(tag, **children):
    return element(tag, *(element(name, value) for name, value in children.items()))


def scheduling_period(contract="", rest="", days=7, first=1, ann="", shift="", weights=None):
    """Ann and Bea, on one contract, from a day in March 2027. The first is a Monday."""
    last = f"2027-03-{first + days - 1:02}"
    shifts = "\n".join(
        f'<Shift ID="{id}"><Description>{name}</Description><StartTime>{start:02}:00:00</StartTime>'
        f"<EndTime>{end:02}:00:00</EndTime><HoursWorked>{hours}</HoursWorked>{shift}</Shift>"
        for id, name, start, end, hours in _SHIFTS
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<SchedulingPeriod ID="Élm">
<StartDate>2027-03-{first:02}</StartDate><EndDate>{last}</EndDate>
<Skills><Skill ID="eye"><Label>Eye</Label></Skill><Skill ID="iv"/></Skills>
<ShiftTypes>{shifts}</ShiftTypes>
<ShiftGroups><ShiftGroup ID="Days"><Shift>E</Shift><Shift>L</Shift></ShiftGroup></ShiftGroups>
<Contracts><Contract ID="full">{contract}</Contract></Contracts>
<Employees>
<Employee ID="Ann"><ContractID>full</ContractID>{ann}</Employee>
<Employee ID="Bea"><ContractID>full</ContractID></Employee>
</Employees>
{elements("MasterWeights", **weights or {})}{rest}
</SchedulingPeriod>
"""
