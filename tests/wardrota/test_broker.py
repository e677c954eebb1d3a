from pathlib import Path

from kombu import Connection

from wardrota.broker import Transport


def test_a_message_cannot_be_taken_until_it_is_whole(tmp_path, monkeypatch):
    folders = dict.fromkeys(["data_folder_in", "data_folder_out", "control_folder"], str(tmp_path))
    write, waiting = Path.write_text, []
    with Connection(transport=Transport, transport_options=folders) as connection:
        queue = connection.SimpleQueue("its-own")  # kombu binds a name only once in a process

        def write_slowly(path, text, **options):
            path.touch()
            waiting.append(queue.qsize())
            write(path, text, **options)

        monkeypatch.setattr(Path, "write_text", write_slowly)
        queue.put(7)
        assert (waiting, queue.get_nowait().payload) == ([0], 7)
