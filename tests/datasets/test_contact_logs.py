"""Contact logs, and observations on their clock."""

import gzip
from datetime import datetime, timedelta

import pytest

from datasets import Clock, DataError, log_in_unit, read_network, read_observations
from engine import candidates

ZEEK = (
    "#separator \\x09\n#fields\tts\tuid\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_p\tduration\n"
    "1709544000.0\tC1\t10.0.0.1\t5001\t10.0.0.2\t445\t120.0\n"
    "1709547600.0\tC2\t10.0.0.2\t5002\t10.0.0.3\t445\t-\n"
)


def rows(text, **options):
    network = read_network(text if isinstance(text, bytes) else text.encode(), contacts=True, **options)
    log, clock = network.contacts, Clock(dates=network.delay_unit is not None)
    return [
        (network.names[giver], network.names[taker], *dict.fromkeys(map(clock.format, times)))
        for giver, taker, *times in zip(log.givers, log.takers, log.starts, log.ends, strict=True)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "20 1 2\n40 2 3\n",
        gzip.compress(b"20\t1\t2\tNUR\tPAT\n40\t2\t3\tPAT\tMED\n"),
        "2 3 40\n1 2 20\n",
        "t,i,j\n20,1,2\n40,2,3\n",
        "to;from;time;room\n2;1;20,0;A\n3;2;40,0;B\n",
    ],
)
def test_the_time_is_found_wherever_it_stands(text):
    assert rows(text) == [("1", "2", "20"), ("2", "3", "40")]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,start,end\na,b,2024-03-14 09:20,2024-03-14 09:50\n",
        "end_time,start_time,source,target\n14/03/2024 09:50,14/03/2024 09:20,a,b\n",
        "date,time,from,to,duration_minutes\n2024-03-14,09:20,a,b,30\n",
    ],
)
def test_a_contact_may_last(text):
    assert rows(text) == [("a", "b", "2024-03-14 09:20", "2024-03-14 09:50")]


def test_a_connection_log_is_dated_in_utc_and_lasts_its_seconds():
    assert rows(ZEEK, directed=True) == [
        ("10.0.0.1", "10.0.0.2", "2024-03-04 09:20", "2024-03-04 09:22"),
        ("10.0.0.2", "10.0.0.3", "2024-03-04 10:20"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\nb,c\n", "two nodes and a time"),
        ("from,to,animals\na,b,3\n", "No column holds the time"),
        ("from,to,time\na,b,1\nb,c,\n", "row 3"),
        ("from,to,time\na,b,1\nb,c,2\nc,d,soon\n", "soon"),
        ("from,to,start,end\na,b,5,4\n", "ends before it starts"),
        ("from,to,sent,entered\na,b,2024-03-01,2024-03-05\n", "time could be in"),
        ("from,to,date\na,b,03/01/2024\n", "contact_date_format"),
        ("from,to,time,duration\na,b,2024-03-01 10:00,5\n", "duration_minutes"),
        ("1 2 3\n2 3 1\n3 1 2\n", "which columns are nodes"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, cause):
    with pytest.raises(DataError, match=cause):
        rows(text)


def test_a_log_that_is_not_declared_gets_the_suggestion():
    assert "contacts=True" in " ".join(read_network(b"from,to,date\na,b,2024-03-01\n").notices)
    with pytest.raises(DataError, match="contacts=True"):
        read_network("".join(f"{20 * at} {at % 3} {(at + 1) % 3}\n" for at in range(1, 20)).encode())


def test_an_infection_does_not_pass_to_the_day_before():
    moves = b"from,to,date\na,b,2024-03-02\nb,c,2024-03-01\nd,b,2024-03-01\n"
    log = read_network(moves, contacts=True, directed=True)
    assert candidates(log, read_observations(b"id,latest\nc,2024-03-09\n", log)) == {"b", "c", "d"}


@pytest.mark.parametrize("unit", ["days", "hours", "seconds"])
@pytest.mark.parametrize("onset", ["2024-03-04 09:20", "2024-03-04 08:20Z"])
def test_observations_share_the_zone_and_the_unit(unit, onset):
    log = log_in_unit(read_network(b"from,to,time\na,b,2024-03-04 09:20+01:00\n", contacts=True), unit)
    (case,) = read_observations(f"id,onset\nb,{onset}\n".encode(), log)
    assert case.latest == log.contacts.starts[0]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S.%f+05:30",
        "%d/%m/%Y %H:%M",
        "%d %b %Y %I:%M:%S %p",
        "%d/%b/%Y:%H:%M:%S -0700",
        "%Y-%m-%d %H:%M:%S,%f",
        "%Y%m%dT%H%M%S",
    ],
)
def test_the_contacts_of_one_hour_keep_the_times_that_observations_would_have(form):
    times = [(datetime(2024, 3, 14) + timedelta(seconds=at * 611.25)).strftime(form) for at in range(80)]
    log = read_network(
        "".join(["from;to;time\n", *(f"a;n{at};{time}\n" for at, time in enumerate(times))]).encode(),
        contacts=True,
    )
    cases = "".join(["node;onset\n", *(f"n{at};{time}\n" for at, time in enumerate(times))])
    expected = [case.latest for case in read_observations(cases.encode(), log)]
    assert log.contacts.starts.tolist() == pytest.approx(expected, abs=1e-11, rel=0)


def test_numbers_that_may_be_a_spreadsheets_dates_get_a_notice():
    text = b"from,to,time\na,b,45355.375\nb,c,45356.5\n"
    assert "contact_date_format='ymd'" in " ".join(read_network(text, contacts=True).notices)
    assert rows(text, contact_date_format="ymd")[0] == ("a", "b", "2024-03-04 09:00")
    seconds = "".join(f"{40_000 + 20 * at} {at % 3} {(at + 1) % 3}\n" for at in range(1500)).encode()
    assert "spreadsheet" not in " ".join(read_network(seconds, contacts=True).notices)


def test_dates_and_numbers_do_not_mix():
    with pytest.raises(DataError, match="Not a number"):
        read_observations(b"a,2024-03-01\n", read_network(b"a,b,5\n", contacts=True))
    with pytest.raises(DataError, match="Not a date"):
        read_observations(b"a,5\n", read_network(b"a,b,2024-03-01\n", contacts=True))


@pytest.mark.parametrize(("name", "size"), [("SFHH", (403, 70261, 9565)), ("LH10", (75, 32424, 1139))])
def test_sociopatterns_lists_read_as_published(shared, name, size):
    log = read_network(shared / "contacts" / f"{name}.dat.gz", contacts=True)
    assert (len(log), len(log.contacts), log.edge_count) == size
