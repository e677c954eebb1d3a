"""The values published for the public wards."""

# As listed by the NurseScheduler project (Legrain, Omer and Rosat).
CURTOIS = {
    1: 607,
    2: 828,
    3: 1001,
    4: 1716,
    5: 1143,
    7: 1056,
    8: 1300,
    10: 4631,
    12: 4040,
    13: 1348,
    15: 3829,
    16: 3225,
    19: 3149,
    20: 4769,
    22: 30241,
    24: 42463,
}

# The best known for the very file, and what HyFlex's variable depth search reaches in 20 s.
WARDS = {
    "QMC-2": (29, 35),
    "QMC-1": (None, 25),
    "ORTEC01": (270, 440),
    "ORTEC02": (270, 1795),
    "GPost": (None, 212),
    "BCV-1.8.1": (None, 259),
    "BCV-3.46.2": (894, 897),
    "BCV-4.13.1": (10, 10),
    "BCV-5.4.1": (48, 48),
    "BCV-A.12.1": (1294, 2030),
}

# Of Instance1, as (cover, requests), proved by CP-SAT.
EXACT_FRONT = {(600, 7), (601, 6), (700, 4), (701, 3), (801, 2), (901, 1), (1002, 0)}
