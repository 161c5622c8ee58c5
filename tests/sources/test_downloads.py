import hashlib
import json
import logging
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from scop import ScopError
from scop.sources import cache, transfer
from scop.sources.source import Source
from tests.reads.alignments import read, write_bam
from tests.sources.server import file, status

HASTE = transfer.Patience(tries=3, first_wait=0.01, timeout=1)
CUT = 100_000


@pytest.fixture(scope="module")
def bam(tmp_path_factory):
    reads = [read(n * 7919 % 999_983) for n in range(50_000)]
    content = write_bam(tmp_path_factory.mktemp("served") / "a.bam", reads).read_bytes()
    assert len(content) > 2 * CUT
    return content


@pytest.fixture
def fetch(tmp_path):
    def run(*fields):
        source = Source(*fields)
        try:
            run.receipt = cache.fetch(source, str(tmp_path), HASTE)
        except ScopError:
            assert not source.path(tmp_path).exists()
            raise
        return source.path(tmp_path).read_bytes()

    return run


def md5(content):
    return hashlib.md5(content).hexdigest()


@pytest.mark.parametrize("stall", [False, True])
def test_a_cut_or_stalled_transfer_resumes(server, fetch, bam, stall):
    assert fetch(server.offer("/a.bam", file(bam, CUT, stall), file(bam)), md5(bam)) == bam
    assert server.requests[0][1] is None
    assert 0 < int(server.requests[1][1][6:-1]) <= CUT


def test_a_transfer_resumes_in_a_later_run(server, fetch, bam):
    url = server.offer("/a.bam", file(bam, CUT), status(503))
    with pytest.raises(ScopError, match="503"):
        fetch(url)
    assert fetch(server.offer("/a.bam", file(bam))) == bam
    assert server.requests[-1][1]


def test_a_206_need_not_repeat_the_date(server, fetch, bam):
    dated = {"etag": False, "modified": "Tue, 01 Sep 2026 10:00:00 GMT"}
    assert fetch(server.offer("/a.bam", file(bam, CUT, **dated), file(bam, **dated))) == bam
    assert [bool(asked) for _, asked in server.requests] == [False, True]


def test_a_partial_file_that_is_whole_is_not_fetched_again(server, fetch, bam, tmp_path):
    url = server.offer("/a.bam", file(bam))
    transfer.download(url, tmp_path / f"{Source(url).key}.part", HASTE, has_checksum=False)
    assert fetch(url) == bam
    assert [asked for _, asked in server.requests] == [None, f"bytes={len(bam)}-"]


def test_a_416_from_a_file_that_has_shrunk_starts_again(server, fetch, bam):
    shrunk = status(416, Content_Range="bytes */9")
    assert fetch(server.offer("/a.txt", file(bam, CUT), shrunk, file(b"chr1\t1\t2\n"))) == b"chr1\t1\t2\n"


def test_a_redirect_is_followed(server, fetch, bam):
    assert fetch(server.offer("/a.bam", status(307, Location=server.offer("/signed", file(bam))))) == bam


def test_a_server_that_ignores_range(server, fetch, bam):
    assert fetch(server.offer("/a.bam", file(bam, CUT, ranges=False), file(bam, ranges=False))) == bam


@pytest.mark.parametrize("etag", [True, False])
@pytest.mark.parametrize("checksum", [True, False])
def test_a_file_that_changed_between_tries_is_not_spliced(server, fetch, bam, etag, checksum):
    old = bam[:5000] + bytes(100) + bam[5100:]
    url = server.offer("/a.bam", file(old, CUT, etag=etag), file(bam, etag=etag))
    assert fetch(url, md5(bam) * checksum) == bam


def test_the_fallback_follows_a_404(server, fetch, bam):
    assert fetch(server.url + "/gone.bam", md5(bam), server.offer("/mirror.bam", file(bam))) == bam


def test_a_busy_server_is_waited_for_as_long_as_it_asks(server, fetch, bam, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    assert fetch(server.offer("/a.bam", status(429, Retry_After=7), status(503), file(bam))) == bam
    assert waits == [7, 2 * HASTE.first_wait]


def test_each_failure_names_the_source_and_the_cause(server, fetch, bam):
    causes = {
        "404": status(404),
        "503": status(503),
        "stalled": file(bam, 0, stall=True),
        "connection was cut": file(bam, CUT, ranges=False),
        "HTML page": file(b"<!DOCTYPE html><title>Log in</title>"),
        "truncated": file(bam[:-28]),
    }
    for number, (cause, answer) in enumerate(causes.items()):
        with pytest.raises(ScopError, match=rf"/{number}\.bam: .*{cause}.* fallback, .*/gone\.bam: .*404"):
            fetch(server.offer(f"/{number}.bam", answer), "", server.url + "/gone.bam")
    with pytest.raises(ScopError, match=rf"a\.bam: its md5 checksum is {md5(bam)}"):
        fetch(server.offer("/a.bam", file(bam)), "0" * 32)


def test_a_checked_file_needs_no_network_and_a_spoilt_one_comes_again(server, fetch, bam, tmp_path):
    url = server.offer("/a.bam", file(bam))
    assert fetch(url) == fetch(url) == bam
    assert len(server.requests) == 1
    Source(url).path(tmp_path).write_bytes(bam[:-1])
    assert fetch(url) == bam


def test_studies_that_share_a_cache_download_once(server, fetch, bam):
    url = server.offer("/a.bam", lambda request: time.sleep(0.2) or file(bam)(request))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fetch, [url] * 4)) == [bam] * 4
    assert len(server.requests) == 1


def test_a_proxy_is_honoured(server, fetch, bam, monkeypatch):
    monkeypatch.setenv("http_proxy", server.url)
    server.offer(f"{server.url}/a.bam", file(bam))  # only a proxy is asked for a whole URL
    assert fetch(f"{server.url}/a.bam") == bam


def test_progress_is_reported(server, fetch, bam, monkeypatch, caplog):
    monkeypatch.setattr(transfer, "_PROGRESS_EVERY", 0)
    with caplog.at_level(logging.INFO, "scop"):
        fetch(server.offer("/a.bam", file(bam)))
    assert "a.bam: 0 of 0 MB" in caplog.text


def list_on_portal(server, bam, **fields):
    href = "/files/ENCFF000AAA/@@download/ENCFF000AAA.bam"
    record = {"href": href, "md5sum": md5(bam), "file_size": len(bam), "assembly": "hg19", "status": "released"}
    server.offer("/files/ENCFF000AAA/", file(json.dumps(record | fields).encode()))
    server.offer(href, status(307, Location=server.offer("/bucket", file(bam))))
    return "ENCFF000AAA"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"status": "revoked"}, "as revoked"),
        ({"status": "archived"}, "as archived"),
        ({"superseded_by": ["/files/ENCFF000NEW/"]}, "superseded ENCFF000AAA with ENCFF000NEW"),
        ({"accession": "ENCFF000NEW"}, "replaced ENCFF000AAA with ENCFF000NEW, which was used"),
    ],
)
def test_a_doubtful_accession_is_fetched_with_a_warning(server, fetch, bam, fields, words):
    assert fetch(list_on_portal(server, bam, **fields)) == bam
    (notice,) = fetch.receipt.notices
    assert words in notice.text
    assert fetch.receipt.assembly == "hg19"


@pytest.mark.parametrize("checksum", [True, False])
def test_a_replaced_accessions_fallback_is_not_held_to_the_replacement(server, fetch, bam, checksum):
    accession = list_on_portal(server, b"other bytes", accession="ENCFF000NEW")
    server.offer("/bucket", status(404))
    assert fetch(accession, md5(bam) * checksum, server.offer("/mirror.bam", file(bam))) == bam
    assert [notice.text.endswith("The fallback was used.") for notice in fetch.receipt.notices] == [True]
    assert fetch.receipt.assembly is None


def test_any_other_fallback_is_held_to_the_record(server, fetch, bam):
    accession = list_on_portal(server, bam, file_size=5)
    with pytest.raises(ScopError, match=r"mirror\.bam: its size"):
        fetch(accession, "", server.offer("/mirror.bam", file(bam)))


def test_a_receipt_of_the_first_release_still_serves(fetch, bam, tmp_path, server):
    (tmp_path / "ENCFF000AAA").write_bytes(bam)
    old = {"md5": md5(bam), "size": len(bam), "assembly": "hg19", "warnings": ["Old."], "fetched_from": "ENCFF000AAA"}
    (tmp_path / "ENCFF000AAA.json").write_text(json.dumps(old))
    assert fetch("ENCFF000AAA") == bam
    assert (server.requests, fetch.receipt.notices[0].text) == ([], "Old.")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [({"file_size": 5}, "size"), ({"md5sum": "0" * 32}, "md5"), ({"restricted": True}, "does not offer")],
)
def test_an_accession_is_held_to_its_record(server, fetch, bam, fields, cause):
    with pytest.raises(ScopError, match=f"ENCFF000AAA: .*{cause}"):
        fetch(list_on_portal(server, bam, **fields))
