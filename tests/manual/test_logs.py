from tests.manual.reader import DOCS, Reader, sections


def test_the_page_leads_from_the_sample_log_to_the_incident(tmp_path, tls_dir):
    (tmp_path / "examples").symlink_to(DOCS.parent / "examples")
    reader = Reader(tmp_path, EPPSIM_TLS_DIR=str(tls_dir))
    assert "1 expectation met" in reader.follow([block for step in sections("logs.md").values() for block in step])
    assert "effect: lose_response" in (tmp_path / "incident.yaml").read_text()
