from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from datasets import Clock, limits, parse_observation, read_network, read_observations
from engine import InputError, Localizer, Network, Observation, candidates, spread

NETWORK = Network.from_edges([("a", "b"), ("b", "c"), ("c", "1"), ("1", "São Paulo"), ("xy", "XY")])
MARCH_13 = (date(2014, 3, 13) - date(1970, 1, 1)).days


def read(text, network=NETWORK, **options):
    return read_observations(text.replace(" / ", "\n").encode(), network, **options)


def spans(cases):
    return {case.node: (case.earliest, case.latest) for case in cases}


@pytest.mark.parametrize(
    "text",
    [
        "node,time,status / a,1,infected / b,2.5,healthy",
        "Test Result;Node ID;Time / Positive;a;1 / NEGATIVE;b;2,5",
        "a,1,yes / b,2.5,no",
        "a 1 1 / b 2.5 0",
        "a,infected,1 / b,healthy,2.5",
        "id,time,infected / a,1,1 / b,2.5,0",
        "id,time,healthy / a,1,no / b,2.5,yes",
        "id,time,pcr,state / a,1,pos,TX / b,2.5,neg,NY",
        "Ort;Zeit;Befund / a;1;positive / b;2,5;negative",
        "host,time,state / a,1,compromised / b,2.5,clean",
        "id,onset,test_date,result / a,1,2,positive / b,,2.5,negative",
        "id,onset,last_negative / a,1,0 / b,,2.5",
        "id,time,status / a,1,infected / b,2.5,healthy / Total,,2",
        "Cases / node,earliest,latest / a,1,1 / b,2.5,",
        "case_id,district,age,day,status / 1,a,1,1,confirmed / 2,b,30,2.5,not infected",
        "node,time,status / a,0,healthy / a,1,infected / b,1,healthy / b,2.5,healthy / a,1,infected",
    ],
)
def test_layouts_give_the_same_observations(text):
    assert spans(read(text)) == {"a": (1, 1), "b": (2.5, None)}


@pytest.mark.parametrize(
    "written",
    [
        *("2014-03-13", "2014/3/13", "20140313", "13/03/2014", "3/13/2014", "13.03.2014", "13/03/14"),
        *("13 March 2014", '"Thu, Mar 13th, 2014"', "13-Mar-14", "13MAR2014", "2014-03-13 00:00:00", "41711"),
        "2014年3月13日",
    ],
)
def test_a_date_stands_for_its_whole_day(written):
    assert spans(read(f"case_id,onset / a,{written}")) == {"a": (MARCH_13, MARCH_13 + 1)}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,2001 / b,2003", {}, {"a": (2001, 2001), "b": (2003, 2003)}),
        ("node,date / a,2001", {}, {"a": (2001, 2001)}),
        ("node,date / a,41711", {"date_format": "number"}, {"a": (41711, 41711)}),
        ("a,1600000000.25", {}, {"a": (1600000000.25, 1600000000.25)}),
        ("a,3", {"resolution": 2}, {"a": (3, 5)}),
        ("a,1970-01-03", {"resolution": 7}, {"a": (2, 9)}),
        ("a,1970-01-03", {"unit": "hours"}, {"a": (48, 72)}),
        ("a,1970-01-03 6:00 PM", {}, {"a": (2.75, 2.75)}),
        ("a,1970-01-03T06:00Z / b,1970-01-03T08:00+02:00", {}, {"a": (2.25, 2.25), "b": (2.25, 2.25)}),
        ("a,03/01/1970", {"date_format": "dmy"}, {"a": (2, 3)}),
        ("a,03/01/1970", {"date_format": "MM/DD/YYYY"}, {"a": (59, 60)}),
        ("a,03~01~1970", {"date_format": "%d~%m~%Y"}, {"a": (2, 3)}),
        ("a,03/01/1970 / b,13/01/1970", {}, {"a": (2, 3), "b": (12, 13)}),
        ("a,1970-01-03,healthy", {"resolution": 7}, {"a": (2, None)}),
        ("a,1970-01-03,healthy / a,1970-01-03,infected", {}, {"a": (2, 3)}),
        (
            "a,1970-01-03,infected / b,,healthy / c,,infected",
            {},
            {"a": (2, 3), "b": (2, None), "c": (None, 3)},
        ),
        ("node,status / a,infected / b,healthy", {"now": 5}, {"a": (None, 5), "b": (5, None)}),
        ("node,earliest,latest / a,1970-01-02,1970-01-03 / b,,1970-01-03", {}, {"a": (1, 3), "b": (None, 3)}),
        (
            "id,date_of_birth,date_reported,date_of_onset / a,1950-01-01,1970-01-09,1970-01-03",
            {},
            {"a": (2, 3)},
        ),
        ("p,q,r / 4,a,5", {"columns": "q,r"}, {"a": (5, 5)}),
        ("p,q,r / 4,a,5", {"columns": "node=q,earliest=p,latest=3"}, {"a": (4, 5)}),
        ("id,last_negative,first_positive / a,1,5 / b,3,", {}, {"a": (1, 5), "b": (3, None)}),
        ("id,infected_after,infected_before / a,1,5", {}, {"a": (1, 5)}),
        ("id,date_negative / a,1970-01-03", {}, {"a": (2, None)}),
        ("id,date,positive,negative / a,3,12,40", {}, {"a": (3, 3)}),
        ("id,onset,sample_date,result / a,1,2,pos / b,,4,pos", {}, {"a": (1, 1), "b": (None, 4)}),
        ("a,1970-W02", {}, {"a": (4, 11)}),
        ("district,week / a,1970-01-05", {}, {"a": (4, 11)}),
        ("district,week / a,1970-01-05", {"resolution": 1}, {"a": (4, 5)}),
        ("district,month / a,1970-01-01", {}, {"a": (0, 31)}),
        ("a,03/Jan/1970:06:00:00 +0000", {}, {"a": (2.25, 2.25)}),
        ("host,time / a,Sat Jan 03 06:00:00 +0000 1970", {}, {"a": (2.25, 2.25)}),
        ("district,month / a,1970-01-31", {}, {"a": (0, 31)}),
        ("district,week_ending / a,1970-01-11", {}, {"a": (4, 11)}),
        ("district,week_ending / a,1970-01-11", {"resolution": 7}, {"a": (4, 11)}),
        ("a,1970-01-03 06:00 / b,1970-01-03", {"resolution": 0.25}, {"a": (2.25, 2.5), "b": (2, 3)}),
        (
            "id,time_utc / a,1970-01-03 06:00 / b,1970-01-03 08:00+02:00",
            {},
            {"a": (2.25,) * 2, "b": (2.25,) * 2},
        ),
        ("a,1080003600", {"unit": "hours"}, {"a": (300_001, 300_001)}),
        ("a,1080003600000", {"unit": "hours"}, {"a": (300_001, 300_001)}),
        (
            "a,1080003600,yes / b,,no",
            {"unit": "hours", "now": 1080007200},
            {"a": (300_001,) * 2, "b": (300_002, None)},
        ),
        ("a,1080003600", {"unit": "seconds"}, {"a": (1080003600, 1080003600)}),
        ("id,day / a,3", {"unit": "hours", "date_format": "number"}, {"a": (3, 3)}),
        (
            "id,test_date,result / a,3,pos / b,4,neg",
            {"columns": "tested=test_date"},
            {"a": (None, 3), "b": (4, None)},
        ),
        ("id,reported / a,3", {"columns": "latest=reported"}, {"a": (None, 3)}),
        ("node,time", {}, {}),
    ],
)
def test_times(text, options, expected):
    assert spans(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected", "notice"),
    [
        ("a,1 / c,", {}, ["a"], "Skipped 'c' (row 2)"),
        ("c, / a,1", {}, ["a"], "Skipped 'c' (row 1)"),
        ("A,1", {}, ["a"], "Matched 'A' to 'a'"),
        ("sa\u0303o  paulo,1", {}, ["São Paulo"], "Matched"),
        ("1.0,1", {}, ["1"], "Matched '1.0' to '1'"),
        ("a,2020-01-01 / b,2002-01-03 / c,2020-01-05", {}, ["a", "b", "c"], "'2002-01-03' (row 2) lies far"),
        ("a,1 / b,999 / c,3", {}, ["a", "b", "c"], "'999' (row 2) lies far"),
        ("a,1600000000", {}, ["a"], "seconds"),
        ("a,2020-01-06 / b,2020-01-13 / c,2020-01-27 / 1,2020-02-03", {}, [*"abc1"], "`resolution=7"),
        ("a,1 / zz,2", {"skip_unknown": True}, ["a"], "'zz' (row 2)"),
        ("a,1 / b,2", {}, ["a", "b"], "`resolution=1"),
        ("a,2020-01-01 09:00 / b,2020-01-01 11:00", {}, ["a", "b"], "to the hour, give `resolution=0.042"),
        ("a,2020-01-01 09:01 / b,2020-01-01 11:00", {"unit": "hours"}, ["a", "b"], "to the minute"),
        ("a,2020-01-01 00:00 / b,2020-01-02 00:00 / c,2020-01-02 09:13", {}, [*"abc"], "for midnight"),
        ("id,test_date,result / a,3,pos", {}, ["a"], "'tested=test_date'"),
        ("id,reported / a,2020-01-01", {}, ["a"], "'latest=reported'"),
        ("a,1,infected / b,,healthy", {}, ["a", "b"], "healthy before it"),
    ],
)
def test_what_was_matched_or_skipped_is_noticed(text, options, expected, notice):
    cases = read(text, **options)
    assert [case.node for case in cases] == expected
    assert notice in " ".join(cases.notices)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,1 / Sao Paolo,2", {}, r"'Sao Paolo' \(row 2\) \[nearest: 'São Paulo'"),
        ("zz,1 / a,2", {}, "'zz'"),
        ("Xy,1", {}, "could be 'xy', 'XY'"),
        ("a,03/01/2014 / b,04/01/2014", {}, "`date_format"),
        ("a,13/01/2014 / b,01/14/2014", {}, "day first.*month"),
        ("a,30/11/2018 / b,31/11/2018 / c,3 MOIS", {}, r"'31/11/2018' \(row 2\), '3 MOIS' \(row 3\)"),
        ("a,3 MOIS / b,2018-11-30 / c,2018-11-29", {}, "row 1"),
        ("a,2018-11-30 / b,3", {}, r"'3' \(row 2\)"),
        ("a,2018-11-30 / b,March 2018 / c,3 March", {}, "row 2.*row 3"),
        ("a,2018-11-30 10:00 EST", {}, "row 1"),
        ("a,2018-11-30T10:00Z / b,2018-11-30T10:00+02:00 / c,2018-11-30T10:00", {}, "zones.*row 3"),
        ("a,1 / a,3", {}, "conflict.*row 1.*row 2"),
        ("a,2020-01-01 / a,2020-01-02", {}, "conflict.*2020-01-01.*2020-01-02"),
        ("a,1,infected / a,1,healthy", {}, "conflict"),
        ("node,earliest,latest / a,2020-01-02,2020-01-01", {}, "row 2.*after its latest"),
        ("node,time,status / a,1,maybe", {}, "'maybe'"),
        ("node,time,status / a,1,yes / b,2,", {}, "no status.*row 3"),
        ("node,status / a,infected", {}, "`now"),
        ("node,age,sex / a,30,f", {}, "columns"),
        ("a,1,3 / b,2,4", {}, "columns"),
        ("id,population / a,30 / b,50", {}, "columns"),
        ("from,to,date / a,b,2020-01-01", {}, "could be in 'from'.*'to'"),
        ("id,onset,group / a,1,case / b,2,control", {}, "whether 'group'"),
        ("id,onset,case / a,1,1 / b,2,0", {}, "whether 'case'"),
        ("id,onset,hiv / a,1,positive / b,2,negative", {}, "whether 'hiv'"),
        ("id,time,record / a,1,clean / b,2,clean", {}, "whether 'record'"),
        ("id,time,censored / a,1,0 / b,2,1", {}, "whether 'censored'"),
        ("district,month,day / a,1,30 / b,2,1", {}, "part of the date"),
        ("district,week / a,51 / b,52 / c,1", {}, "new year"),
        ("district,epiweek / a,202052 / b,202160", {}, "no such week.*row 3"),
        ("district,date / a,2020.01 / b,2020.10", {}, "one number"),
        ("a,2020-01-01 / b,1900-01-01", {}, "missing date"),
        ("id sex onset / a f 2020-01-01 / b 2020-01-02", {}, "missing in .*row 3"),
        ("id,period / a,202410 / b,202411", {}, "week or month"),
        ("id,time / a,10:00 / b,11:00", {}, "date before a time of day"),
        ("id,date,hour,minute / a,2020-01-01,9,30 / b,2020-01-01,9,5", {}, "'minute' .* part of the time"),
        ("fever id date x y / no a 2020-01-01 1 / yes b 2020-01-02", {}, "whether 'fever'"),
        ("c,", {}, "neither a time nor a status"),
        ("a,5", {"now": "4"}, "before '5'"),
        ("a,5", {"now": "2020-01-01"}, "`now"),
        ("a,5", {"unit": "moons"}, "unit"),
        ("a,5", {"resolution": 0}, "resolution"),
        ("a,5", {"date_format": "%Q"}, "`date_format"),
    ],
)
def test_bad_and_ambiguous_files_are_refused_with_the_cause(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_the_limit_on_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_OBSERVATIONS", 2)
    with pytest.raises(InputError, match="limit of 2 rows"):
        read("a,1 / b,1 / c,1")


def test_the_source_need_be_in_no_row():
    search = Localizer(NETWORK)
    search.tell(*read("a,4 / c,4"))
    assert search.candidates == {"b"}


def test_one_case_or_none_is_valid():
    assert candidates(NETWORK, read("a,2001"), 0.2) == {"a", "b", "c", "1", "São Paulo"}
    assert [case.is_infected for case in read("a,2001,healthy")] == [False]


def test_cases_in_two_components_are_read_and_leave_no_candidate():
    assert candidates(NETWORK, read("a,1 / xy,1"), 0.2) == set()


def test_dates_count_in_the_unit_that_the_networks_header_gives():
    network = read_network(b"from,to,Delay (hours)\na,b,3\n")
    assert spans(read("a,1970-01-02", network)) == {"a": (24, 48)}
    assert spans(read("a,1970-01-02", network, unit="days")) == {"a": (1, 2)}
    assert read_network(b"from,to,min_delay\na,b,3\n").delay_unit is None


@pytest.mark.parametrize(
    ("delays", "cases", "cause"),
    [
        ("delay_hours", "id,day / a,3", "'day' counts in days, but the delays are in hours"),
        ("delay_days", "id,time_h / a,3", "counts in hours, but the delays are in days"),
        ("latency_ms", "a,2020-01-01 10:00", "delays are in milliseconds"),
        ("delay_months", "a,2020-01-01", "delays are in months"),
    ],
)
def test_times_in_another_unit_than_the_delays_are_refused(delays, cases, cause):
    with pytest.raises(InputError, match=cause):
        read(cases, read_network(f"from,to,{delays}\na,b,3\n".encode()))


def test_a_node_may_be_named_like_a_status():
    assert spans(read("node,time / clean,1", Network.from_edges([("clean", "b")]))) == {"clean": (1, 1)}


@pytest.mark.parametrize("unit", ["seconds", "days", "weeks"])
def test_a_typed_unix_time_is_read_as_in_a_file(unit):
    typed = parse_observation(NETWORK, "a", time="1600000000", clock=Clock(unit))
    assert list(typed) == list(read("a,1600000000", clock=Clock(unit)))


def test_a_file_name_in_place_of_the_network_is_refused():
    with pytest.raises(InputError, match="Expected a Network"):
        read("a,1", "network.csv")


def test_a_guessed_encoding_is_named_when_names_do_not_match():
    with pytest.raises(InputError, match=r"Not in the network.*`encoding"):
        read_observations("Zürich,5".encode("cp1252"), NETWORK)


def test_nodes_that_are_not_text_are_found():
    assert spans(read("2,5", Network.from_edges([(1, 2)]))) == {2: (5, 5)}


def test_a_stored_clock_reads_later_entries_on_the_same_scale():
    first = read("a,13/01/1970", unit="hours", resolution=2)
    clock = Clock.from_json(first.clock.to_json())
    later = parse_observation(NETWORK, " B", "negative", "01/02/1970", clock=clock)
    assert later == [Observation.healthy("b", 31 * 24)]
    assert (first.now, later.now) == (12 * 24, 31 * 24)
    assert read("c,02/01/1970", clock=later.clock).now == later.now
    assert clock.at("1970-01-20").now == 19 * 24
    assert clock.interval("02/01/1970") == (24, 72)
    with pytest.raises(InputError, match="Not a date"):
        parse_observation(NETWORK, "b", time="5", clock=clock)
    with pytest.raises(InputError, match="counted in hours"):
        read("c,1970-01-02", clock=clock, unit="days")


@pytest.mark.parametrize(
    ("entry", "described"),
    [
        ({"time": "3.5"}, "infected at 3.5"),
        ({"time": "16000000.125"}, "infected at 16000000.125"),
        ({"time": "2020-01-19"}, "infected on 2020-01-19"),
        ({"time": "2020-01-19 10:00"}, "infected at 2020-01-19 10:00"),
        ({"time": "2020-01-19T00:30+02:00"}, "infected at 2020-01-19 00:30"),
        ({"time": "2020-01-19", "status": "healthy"}, "healthy on 2020-01-19"),
        ({"latest": "2020-01-19"}, "infected by 2020-01-19"),
        ({"earliest": "2020-01-19", "latest": "2020-01-21"}, "infected between 2020-01-19 and 2020-01-21"),
    ],
)
@pytest.mark.parametrize("unit", ["seconds", "days", "weeks"])
def test_observations_are_described_as_they_were_typed(entry, described, unit):
    typed = parse_observation(NETWORK, "a", clock=Clock(unit), **entry)
    assert typed.clock.describe(typed[0]) == described


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.floats(0, 6), st.sampled_from([1, 7]), st.sampled_from([0.0, 0.3]))
def test_rounding_times_to_dates_never_rules_out_the_source(seed, elapsed, days, noise):
    network = Network.from_edges(
        [(f"n{i}", f"n{(i + step) % 12}", 0.4 * step) for i in range(12) for step in (1, 5)]
    )
    epidemic = spread(network, noise, seed, start=seed % 97 / 13)
    now = epidemic.start + elapsed
    rows = [
        f"{node},{datetime(2020, 1, 1) + timedelta(min(time, now) // days * days):%Y-%m-%d},{time <= now}"
        for node, time in epidemic.times.items()
    ]
    assert epidemic.source in candidates(network, read(" / ".join(rows), network, resolution=days), noise)


def test_delays_in_several_units_are_refused():
    assert read_network(b"from,to,delay,unit\na,b,1,day\nb,c,5,days\n").edge_count == 2
    with pytest.raises(InputError, match="days and hours"):
        read_network(b"from,to,delay,unit\na,b,1,days\nb,c,5,hours\n")


def test_the_summary_names_a_unit_only_for_delays():
    assert "delays in days" in read("a,2020-01-01").reading.summary
    assert "delays" not in read("a,2020-01-01", read_network(b"from,to,flow\na,b,3\n")).reading.summary


def test_with_repeats_every_result_counts():
    cases = read("node,time,status / a,1,positive / a,2,negative / a,2,negative", repeats=True)
    assert cases == [Observation.infected("a", 1), *[Observation.healthy("a", 2)] * 2]
