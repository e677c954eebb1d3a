"""The demo's manager, at the pages of a real installation."""

from tests.support.waiting import wait_until

LONG = 600  # seconds: a search that only a fault or a Stop will end
SHORT = 0.5


class Manager:
    def __init__(self, installation, visitor):
        self.installation, self.visitor = installation, visitor
        latest = "SELECT id, start FROM scheduling_period ORDER BY start DESC LIMIT 1"
        [[self.period, self.first_day]] = installation.rows(latest)

    def generate(self, seconds, **form):
        answer = self.visitor.post(f"/periods/{self.period}/generate/", seconds=seconds, **form)
        assert answer.status == 302, answer.text
        return int(answer.headers["Location"].split("/")[2])

    def generate_until_found(self, seconds=LONG):
        run = self.generate(seconds)
        wait_until(lambda: self.archive(run), "the first candidate")
        return run

    def stop(self, run):
        self.visitor.post(f"/runs/{run}/stop/")
        return self.wait_for_end(run)

    def is_told(self, run, words):
        return words in self.visitor.get(f"/runs/{run}/").text

    def save_request(self, nurse, date):
        """Ask for a day off in a cell that is empty."""
        change = {"nurse": nurse, "date": str(date), "text": "O", "was": ""}
        path = f"/periods/{self.period}/requests/cells/"
        return self.visitor.post_json(path, {"changes": [change]})

    def empty_cells(self):
        """Each nurse who has no request on the first day, with that day."""
        asked = f"SELECT nurse_id FROM wards_request WHERE date = '{self.first_day}'"
        nurses = self.installation.rows(f"SELECT key FROM wards_nurse WHERE id NOT IN ({asked})")
        return [(key, self.first_day) for [key] in nurses]

    # What the database holds.

    def archive(self, run):
        query = f"SELECT id FROM scheduling_candidate WHERE run_id = {run} AND NOT superseded"
        return {row[0] for row in self.installation.rows(query)}

    def searches(self, run):
        query = f"SELECT state, attempt FROM scheduling_search WHERE run_id = {run} ORDER BY number"
        return self.installation.rows(query)

    def wait_until_sent(self, run):
        unsent = f"SELECT 1 FROM scheduling_search WHERE run_id = {run} AND sent_at IS NULL"
        wait_until(lambda: not self.installation.rows(unsent), "the message to the workers")

    def wait_for_end(self, run):
        ended = f"SELECT state FROM scheduling_run WHERE id = {run} AND finished_at IS NOT NULL"
        return wait_until(lambda: self.installation.rows(ended), "the run's end")[0][0]
