"""Archives, and formats that are not read."""

import bz2
import gzip
import io
import json
import struct
import tarfile
import tracemalloc
import zipfile

import pytest

from exchange_sim.files.archives import unpacked
from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.order_lists import read_order_list
from exchange_sim.files.text import MEGABYTE
from tests.files.saving import SAMPLES, order_flow, workbook, zipped
from tests.launch.command_line import output_of
from webui.cli.errors import CommandLineError

LOBSTER = (SAMPLES / "lobster.zip").read_bytes()
DATABENTO = (SAMPLES / "databento-mbo.csv").read_bytes()
FLOW, BOOK = order_flow(3), b"100100,100,100000,100\n"
# The system event that starts a day, twice, each after its length.
ITCH = struct.pack(">HcHH6sc", 12, b"S", 0, 0, bytes(6), b"O") * 2


def tar(data):
    file, member = io.BytesIO(), tarfile.TarInfo("flow.csv")
    member.size = len(data)
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


def claiming(size, archive):
    """An archive of one file, whose directory gives a wrong size."""
    place = archive.rindex(b"PK\x01\x02") + 24
    return archive[:place] + struct.pack("<I", size) + archive[place + 4 :]


def test_the_message_file_in_lobsters_own_archive_is_replayed_and_compared():
    path = SAMPLES / "lobster.zip"

    assert json.loads(output_of("replay", path, "--json")) == {"executions": 1, "reproduced": 1}
    compared = json.loads(output_of("compare", path, "--rules", "price-time", "--rules", "pro-rata", "--json"))
    assert [one["shares"] for one in compared["results"]] == [100, 100]
    with pytest.raises(CommandLineError, match=r"X_message_1\.csv: is a LOBSTER message file; give it to 'replay'"):
        output_of("play", path)


@pytest.mark.parametrize(
    "packed",
    [
        gzip.compress(FLOW),
        gzip.compress(FLOW[:40]) + gzip.compress(FLOW[40:]),
        zipped({"flow.csv": FLOW}),
        zipped({"a_orderbook_1.csv": BOOK, "LOBSTER_SampleFiles_ReadMe.txt": "Hello", "a_message_1.csv": FLOW}),
        zipped({"day/": "", "day/a_message_1.csv": FLOW, "__MACOSX/day/._a_message_1.csv": "\0", ".DS_Store": "\0"}),
    ],
    ids=["gzip", "gzip in parts", "zip", "as delivered", "from a Mac"],
)
def test_packed_messages_read_like_plain_ones(packed):
    assert read_flow(packed, "download").recording.data == read_flow(FLOW, "flow").recording.data


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("case.yaml.gz", gzip.compress(b"steps: [{id: '1', side: buy, quantity: 100, price: 9}]")),
        ("orders.zip", zipped({"orders.csv": "side,quantity,price\nbuy,100,9"})),
        ("orders.zip", zipped({"orders.xlsx": workbook(["side", "quantity", "price"], ["buy", 100, 9])})),
    ],
    ids=["scenario", "order list", "workbook"],
)
def test_play_takes_a_packed_file(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)

    assert json.loads(output_of("play", tmp_path / name, "--json"))["open"] == [
        {"id": "1", "quantity": 100, "price": "9.00"}
    ]


REFUSED = {
    "two days": (zipped({"a_message_1.csv": FLOW, "b_message_1.csv": FLOW}), "several files, such as 'a_message_1"),
    "order book": (BOOK, "is LOBSTER's order book file"),
    "packed order book": (zipped({"a_orderbook_1.csv": BOOK}), "is LOBSTER's order book file"),
    "empty zip": (zipped({}), "no file to read"),
    "cut zip": (LOBSTER[:150], "damaged or incomplete archive"),
    "cut gzip": (gzip.compress(FLOW)[:-9], "damaged or incomplete archive"),
    "bzip2 in zip": (zipped({"flow.csv": FLOW}, zipfile.ZIP_BZIP2), "packed in an unusual way"),
    "bad row": (zipped({"flow.csv": FLOW + b"x"}), "file/flow.csv, row 13"),
}
OTHER_FORMATS = {
    "databento": (DATABENTO, "is Databento market data"),
    "databento from Excel": (b"\xef\xbb\xbf" + DATABENTO.replace(b",", b";"), "is Databento market data"),
    "databento in zip": (zipped({"mbo.csv": DATABENTO}), "is Databento market data"),
    "databento JSON": (b'{"ts_recv":"1","hd":{"ts_event":"1","rtype":160}}\n', "is Databento market data"),
    "dbn": (b"DBN\x02" + bytes(100), "is Databento market data"),
    "zstd": (b"\x28\xb5\x2f\xfd" + bytes(20), "Zstandard"),
    "itch": (ITCH, "is a Nasdaq ITCH feed"),
    "itch in gzip": (gzip.compress(ITCH), "is a Nasdaq ITCH feed"),
    "7z": (b"7z\xbc\xaf\x27\x1c" + bytes(20), "is a 7z archive; unpack it"),
    "bzip2": (bz2.compress(FLOW), "is a bzip2 archive"),
    "tar": (tar(FLOW), "is a tar archive"),
}


@pytest.mark.parametrize("case", REFUSED | OTHER_FORMATS)
def test_order_flow_that_cannot_be_read_is_refused_as_what_it_is(case):
    data, message = (REFUSED | OTHER_FORMATS)[case]

    with pytest.raises(FileError, match=message):
        read_flow(data, "file")


@pytest.mark.parametrize("case", OTHER_FORMATS)
def test_play_compare_and_the_sandbox_name_another_format_too(client, tmp_path, case):
    data, message = OTHER_FORMATS[case]
    (tmp_path / "file").write_bytes(data)

    for name, *options in (["play"], ["compare", "--rules", "tsx", "--rules", "alpha"]):
        with pytest.raises(CommandLineError, match=message):
            output_of(name, tmp_path / "file", *options)
    assert message in client.post("/api/scenarios/read", data, content_type="text/plain").json()["why"]


def test_a_feed_is_named_even_when_it_is_too_large():
    with pytest.raises(FileError, match="ITCH"):
        unpacked(gzip.compress(ITCH + bytes(2 * MEGABYTE), 0)[: MEGABYTE + 1], "day.gz", 1)


@pytest.mark.parametrize(
    ("pack", "read", "message"),
    [
        (gzip.compress, lambda data: unpacked(data, "file", 1), "unpacks to more than the limit of 1 MB"),
        (lambda data: zipped({"a": data}), lambda data: unpacked(data, "file", 1), "unpacks to more than the limit"),
        (lambda data: claiming(9, zipped({"a": data})), lambda data: unpacked(data, "file", 1), "damaged"),
        (
            lambda data: claiming(9, zipped({"[Content_Types].xml": data})),
            lambda data: read_order_list(data, "file"),
            "is not a workbook",
        ),
    ],
    ids=["gzip", "zip", "zip with a wrong size", "workbook with a wrong size"],
)
def test_unpacking_stops_at_the_limit(pack, read, message):
    packed = pack(bytes(30 * MEGABYTE))

    tracemalloc.start()
    try:
        with pytest.raises(FileError, match=message):
            read(packed)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()

    assert peak < 5 * MEGABYTE
