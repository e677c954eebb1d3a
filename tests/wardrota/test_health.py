from scheduling.models import Worker


def test_healthz_answers_strangers_without_a_database(client):
    assert client.get("/healthz").status_code == 200


def test_readyz_counts_the_workers_that_can_search(client, db):
    Worker.objects.create(name="warm", queue="repairs", ready=True)
    Worker.objects.create(name="compiling", queue="searches")
    assert client.get("/readyz").json() == {"ready": True, "workers": {"searches": 0, "repairs": 1}}
