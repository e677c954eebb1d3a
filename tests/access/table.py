"""Who may use each URL. A URL without a row here fails the tests.

Every row is walked as each kind of caller (test_access.py), and each page is opened in Chromium
(test_pages.py). world.py holds the rows that the URLs point at. A URL may have several rows.
"""

from tests.access.routes import (
    ANYONE,
    HERSELF,
    LINK_HOLDER,
    MANAGER,
    MEMBER,
    NURSES,
    OPERATOR,
    SENIOR,
    SIGNED_IN,
    Route,
)

NEXT_PERIOD = {"period_id": "next_period"}

ROUTES = [
    # The installation
    Route("healthz", ANYONE),
    Route("readyz", ANYONE),
    Route("admin:index", OPERATOR),
    # Accounts
    Route("sign-in", ANYONE),
    Route("sign-out", ANYONE),
    Route("first-account", LINK_HOLDER, args={"token": "first_account_token"}),
    Route("password-forgot", ANYONE),
    Route("password-reset", LINK_HOLDER, args={"token": "password_token"}),
    Route("account", SIGNED_IN),
    Route("password-change", SIGNED_IN),
    # Members
    Route("members", MANAGER),
    Route("member", MANAGER),
    Route("member-remove", MANAGER),
    Route("member-password-link", MANAGER),
    Route("invite", MANAGER),
    Route("invitation-renew", MANAGER),
    Route("invitation-revoke", MANAGER),
    Route("join", LINK_HOLDER, args={"token": "invitation_token"}, names_the_ward=True),
    # A nurse's own pages
    Route("my-shifts", SIGNED_IN, query={"month": "=2035-01"}),
    Route("my-requests", SIGNED_IN),
    Route("my-request-new", NURSES, args=NEXT_PERIOD),
    Route("my-request-withdraw", HERSELF),
    Route("my-leave", SIGNED_IN),
    Route("my-leave-new", HERSELF),
    Route("my-leave-withdraw", HERSELF, data={"days": "leave"}),
    Route("leave", MANAGER),
    Route("leave-decide", MANAGER, data={"days": "leave", "answer": "=approve"}),
    # Setting up a ward
    Route("ward-new", SIGNED_IN),
    Route("ward-upload", SIGNED_IN),
    Route("period-document", SENIOR),
    Route("history", SENIOR),
    Route("ward-settings", MANAGER),
    Route("holiday-add", MANAGER),
    Route("holiday-delete", MANAGER),
    Route("shift-types", MANAGER),
    Route("qualifications", MANAGER),
    Route("contracts", MANAGER),
    *(
        Route(f"{sort}{action}", MANAGER, args={"pk": sort.replace("-", "_")})
        for sort in ("shift-type", "grade", "skill", "contract")
        for action in ("", "-new", "-up", "-delete")
    ),
    Route("nurses", MANAGER),
    Route("nurses-paste", MANAGER),
    Route("nurse-new", MANAGER),
    Route("nurse", MANAGER),
    Route("nurse-retire", MANAGER),
    Route("nurse-delete", MANAGER),
    Route("contract-change", MANAGER),
    Route("contract-change-delete", MANAGER, args={"change_id": "contract_change"}),
    Route("demand", MANAGER),
    Route("demand-exceptions", MANAGER),
    Route("demand-new", MANAGER),
    Route("demand-row", MANAGER, args={"line_id": "demand"}),
    Route("demand-delete", MANAGER, args={"line_id": "demand"}),
    Route("rules", MANAGER),
    Route("rule-book", MANAGER),
    Route("rule", MANAGER),
    Route("rule-delete", MANAGER),
    Route("rule-new", MANAGER, args={"kind": "=max_weekday_shifts"}),
    Route("rule-new", MANAGER, args={"kind": "=pattern"}),
    # Periods and requests
    Route("home", SIGNED_IN),
    Route("ward", MEMBER),
    Route("period-new", SENIOR),
    Route("period", SENIOR),
    Route("period-window", SENIOR),
    Route("period-delete", MANAGER, args=NEXT_PERIOD),
    Route("period-requests", SENIOR, args=NEXT_PERIOD),
    Route("period-request-cells", SENIOR),
    Route("period-leave", SENIOR),
    Route("period-weekly", SENIOR),
    Route("period-weekly-end", SENIOR, data={"request": "weekly"}),
    Route("period-check", SENIOR),
    # Generating and choosing
    Route("period-generate", SENIOR, args=NEXT_PERIOD),
    Route("period-choose", SENIOR),
    Route("run", SENIOR),
    Route("run-state", SENIOR),
    Route("run-stop", SENIOR),
    Route("candidate", SENIOR),
    Route("candidate", SENIOR, query={"view": "=cover"}),
    Route("candidate", SENIOR, query={"view": "=fairness"}),
    Route("compare", SENIOR, args={"other_id": "other_candidate"}),
    Route("candidate-adjust", SENIOR),
    Route("candidate-more", SENIOR),
    Route("candidate-why-not", SENIOR),
    *(
        Route(name, SENIOR, args=NEXT_PERIOD)
        for name in (
            "period-draft",
            "draft-cells",
            "draft-pins",
            "draft-regenerate",
            "draft-discard",
        )
    ),
    # Publishing, mending and swaps
    Route("period-publish", SENIOR),
    Route("candidate-publish", SENIOR, write=MANAGER),
    Route("draft-publish", SENIOR, write=MANAGER, args=NEXT_PERIOD),
    Route("roster", MEMBER),
    # Spreadsheets
    # The REST API
]
