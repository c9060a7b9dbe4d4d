import io
import pickle

import pytest

from datasets import read_network
from engine import InputError, Localizer, Observation, spread


def read(text, **options):
    return read_network(text.replace(" / ", "\n").encode(), **options)


def edges(network):
    """`ab` for the edge from a to b, with its weight."""
    order = list if network.directed else sorted
    triples = zip(network.sources, network.targets, network.weights.tolist(), strict=True)
    return {"".join(order([network.names[u], network.names[v]])): weight for u, v, weight in triples}


PATH = {"ab": 1.5, "bc": 2}
PLAIN = {"ab": 1, "bc": 1}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("100,101 / 101,102", {"100", "101", "102"}),
        ("007,7 / NA,null", {"007", "7", "NA", "null"}),
        ("NA,null / 007,7", {"007", "7", "NA", "null"}),
        ("n1,n2 / n3,n4", {"n1", "n2", "n3", "n4"}),
        ("node1,node2 / node2,node3", {"node1", "node2", "node3"}),
        ("a,b / start,end / b,start", {"a", "b", "start", "end"}),
        ("New York,Los Angeles / Los Angeles,San Jose", {"New York", "Los Angeles", "San Jose"}),
        ('"Paris, TX",b / "#tag",b', {"Paris, TX", "b", "#tag"}),
        ("\"New York\" O'Hare / O'Hare b", {"New York", "O'Hare", "b"}),
        ("![x](y),'); DROP / =1+1,<b>", {"![x](y)", "'); DROP", "=1+1", "<b>"}),
        ("<a>,<b> / <b>,<c>", {"<a>", "<b>", "<c>"}),
        ("% bip unweighted / 1 1 / 1 2", {"L1", "R1", "R2"}),
        ("1 2\t1 / 2 3\t1", {"1", "2", "3"}),
    ],
)
def test_names_are_text(text, names):
    assert set(read(text).names) == names


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b 1,5 / b c 2", PATH),
        ("a b 1,5 / b c 2,0", PATH),
        ("a\tb 1.5 / b\t\tc   2", PATH),
        ("a b 1.5 # slow / b c 2", PATH),
        ("sep=; / a;b;1,5 / b;c;2", PATH),
        ("Roads, 2020 / a;b;1,5 / b;c;2,0", PATH),
        ("Roads of the county / a b 1.5 / b c 2", PATH),
        ("Edges from source to target / from to weight / a b 1.5 / b c 2", PATH),
        ("von;nach;Dauer / a;b;1,5 / b;c;2", PATH),
        ("Delay (days),note,To ID,FROM_ID / 1.5,x;y,a,b / 2,x;z,b,c", PATH),
        (",source,target,weight / 0,a,b,1.5 / 1,b,c,2", PATH),
        ('"from" "to" "weight" / "1" "a" "b" 1.5 / "2" "b" "c" 2', PATH),
        ("a b {'weight': 1.5} / b c {'weight': 2}", PATH),
        ("a b {} / b c {}", PLAIN),
        ("from,to,weight / a,b,1.5 / b,c,2 / Total,,3.5", PATH),
        (" source | target | delay / --------+--------+------- /  a | b | 1.5 /  b | c | 2 / (2 rows)", PATH),
        ("```csv / from,to / a,b / b,c / ```", PLAIN),
        ("person,ward / a,b / b,c", PLAIN),
        ("a,b / b,Total / Total,3", {"ab": 1, "Totalb": 1, "3Total": 1}),
        ("p;q,a,2", {"ap;q": 2}),
        ("é,a / e\u0301,b", {"aé": 1, "bé": 1}),
        ("a,b,friend / b,c,family", PLAIN),
        ("person_a,person_b / a,b / b,c", PLAIN),
        ("from,to / a,b / from,to / b,c", PLAIN),
        ("from,to,start,end / a,b,2001,2003 / b,c,2002,2004", PLAIN),
        ('a,b,"1,234.5" / b,c,"2,000"', {"ab": 1234.5, "bc": 2000}),
        ("a;b;1.234,5 / b;c;2.000", {"ab": 1234.5, "bc": 2000}),
        ("1,2,1 / 2,3,1 / 1,3,10", {"12": 1, "23": 1, "13": 10}),
        ("0,1,2 / 1,2,3 / 2,4,5", {"01": 2, "12": 3, "24": 5}),
        ("0,1,0 / 1,0,2 / 0,2,0", {"12": 1, "23": 2}),
        ("a,b,c / 0,1.5,0 / 1.5,0,2 / 0,2,0", PATH),
        ("a,0,1.5,0 / b,1.5,0,2 / c,0,2,0", PATH),
        (",c,a,b / a,,NA,1.5 / b,2,1.5,NA / c,NA,,2", PATH),
        ("a b c / a 0 1.5 0 / b 1.5 0 2 / c 0 2 0", PATH),
        ("city,a,b,c,note / a,0,1.5,0,x / b,1.5,0,2,y / c,0,2,0,z", PATH),
        (",0,1,2 / 0,0,1,0 / 1,1,0,2 / 2,0,2,0", {"01": 1, "12": 2}),
        ("*Vertices 3 / *Arcs / 1 2 c Blue / *Edges / 2 3 2", {"12": 1, "23": 2}),
        ("*Vertices 3 / *Edgeslist / 2 1 3", {"12": 1, "23": 1}),
        ("*Vertices 2 / *Matrix / 0 3 / 3 0", {"12": 3}),
    ],
)
def test_ordinary_files_are_read_rightly(text, expected):
    assert edges(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (f"a,b,1 / b,c,{bad} / c,d,2", "above 0.*row 2")
            for bad in ("0", "-1", "", "x", "nan", "inf", "1e999")
        ),
        ("a,b,x / b,c,1 / c,d,2", "row 1"),
        ("a b / b c 1 / c d 2", "row 1"),
        ("# note /  / a,b,1 / b,c,0", "row 4"),
        ("a,b / c / b,d", "missing.*row 2"),
        ("from,to,weight / a,b,1,5", "more cells.*row 2"),
        ("a b / New York b / b c", "more cells.*row 2"),
        ('a,b / "c,d / e,f', "Row 2.*quotation"),
        ('a,b,"1,234" / b,c,2', "`decimal"),
        ("a;b;1.234 / b;c;2", "`decimal"),
        ("from,to,delay,flow / a,b,1,2", "`columns"),
        ("from,to,duration / a,b,3", "`weights"),
        ("from,to,time / a,b,1600000000 / b,c,1600000020", "time stamps"),
        ("source,delay / a,1 / b,2", "`columns"),
        ("1,2,3 / 2,3,1 / 3,1,2", "columns='matrix'"),
        (",a,b,c / a,0,1,0 / b,1,0,-1 / c,0,1,0", "row 3"),
        (",a,b,c,d / a,0,1,0,0 / b,1,0,1,0 / c,0,1,0,1", "`columns|names"),
        ("%%MatrixMarket matrix coordinate real general / 3 3 2 / 1 2 1", "cut short"),
        ("%%MatrixMarket matrix coordinate real general / 3 3 1 / 1 4 1", "row 3"),
        ("*Vertices 2 / *Edges / 1 2 0", "row 3"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not among the nodes"),
        ('{"nodes": [], "links": []}', "JSON"),
        ("digraph G { / a -> b; / }", "Graphviz"),
        ("from,to / a,b / b,c /  / id,name / a,Al", "second table.*row 5"),
        ("case,contact / a,b;c / b,c;d", r"'b;c' \(row 2\) looks like a list"),
        ("id,contact1,contact2 / a,b,c / b,c,d", "adjacency list"),
        ("id,contact1,contact2,contact3 / 1,2,3,4 / 2,3,4,5", "adjacency list"),
        ("a b c / b c d / c d a", "adjacency list"),
        ("a pp b / b pp c / c pp d", "columns='1,3'"),
        ("from,to / a,b / 1.23457E+14,b", "row 3.*rounded"),
        ("from,to / a,b / b,#N/A", "spreadsheet's error.*row 3"),
        ("from,to / a,b / #REF!,b", "spreadsheet's error.*row 3"),
        ("from,to,contact_weight / a,b,3", "`weights"),
        ("".join(f"a,{'bc'[t % 2]},{20 * t} / " for t in range(1, 12)), "time stamps"),
        ("node,status,date / a,infected,2020-01-01 / b,healthy,2020-01-02", "ends of an edge"),
        ("a,2020-01-01 / b,2020-01-02", "list of cases"),
        ("from,to", "no edges"),
        ("", "empty"),
    ],
)
def test_bad_and_ambiguous_files_are_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "expected", "notice"),
    [
        ("a,b,3 / b,a,2", {}, {"ab": 2}, "smaller delay"),
        ("a,b,3 / b,a,2", {"weights": "flow"}, {"ab": 5}, "summing"),
        ("a,b,3 / b,a,2 / a,b,1", {"weights": "flow", "directed": True}, {"ab": 4, "ba": 2}, "1 repeated"),
        ("a,b / b,a / b,c", {"weights": "flow"}, {"ab": 2, "bc": 1}, "flow of 1"),
        ("from,to,connected / a,b,1 / b,c,0", {}, {"ab": 1}, "Left out 1 row"),
        (
            ",a,b,c,d,e / a,0,1,1,1,0 / b,1,0,1,1,1 / c,1,1,0,1,1 / d,1,1,1,0,1 / e,0,1,1,1,0",
            {},
            dict.fromkeys(["ab", "ac", "ad", "bc", "bd", "be", "cd", "ce", "de"], 1),
            "2 zeros",
        ),
        ("a,a / a,b", {}, {"ab": 1}, "itself"),
        ("from,to,weight / a,b,2", {}, {"ab": 2}, "'weight' as delays"),
        ("from,to,year / a,b,2001", {}, {"ab": 1}, "Did not use 'year'"),
        ("from,to,delay,flow / a,b,1,2", {"weights": "flow"}, {"ab": 2}, "Did not use 'delay'"),
        ("% asym / a b", {}, {"ab": 1}, "`directed"),
        ("# Directed graph / # FromNodeId\tToNodeId / a\tb", {}, {"ab": 1}, "`directed"),
        (
            "Source,Target,Type / a,b,Directed / b,c,Undirected",
            {"directed": True},
            {"ab": 1, "bc": 1, "cb": 1},
            "both ways",
        ),
        ("a,b / #c,a / b,c", {}, PLAIN, "'#c,a' (row 2)"),
        ("a,b / A,c", {}, {"ab": 1, "Ac": 1}, "look alike"),
        ("a,b / a.,c", {}, {"ab": 1, "a.c": 1}, "look alike"),
        ("a,100000 / 1e+05,c", {}, {"100000a": 1, "1e+05c": 1}, "look alike"),
        ("from,to,delay_h / a,b,2", {}, {"ab": 2}, "unit='hours'"),
        ("foo,bar / a,b", {}, {"barfoo": 1, "ab": 1}, "no header"),
    ],
)
def test_what_was_merged_dropped_or_assumed_is_noticed(text, options, expected, notice):
    network = read(text, **options)
    assert edges(network) == expected
    assert notice in " ".join(network.notices)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("foo,bar / a,b / b,c", {"columns": "foo,bar"}, PLAIN),
        ("20 a b / 40 b c", {"columns": [2, 3]}, PLAIN),
        ("a,b,0 / b,c,x", {"weights": "none"}, PLAIN),
        ("from,to / a,b;a", {"columns": "1,2"}, {"ab;a": 1}),
        ("case_id,infector / b,a / c,b", {"directed": True}, PLAIN),
        ("id,infected_by,age / b,a,30 / c,b,41", {"directed": True}, PLAIN),
        ("a;b;1.234", {"decimal": ","}, {"ab": 1234}),
        ("a;b;1.234", {"decimal": "."}, {"ab": 1.234}),
        ("1,2,3 / 2,3,1 / 3,1,2", {"columns": "matrix"}, {"12": 2, "13": 3, "23": 1}),
        (",a,b / a,0,5 / b,5,0", {"weights": "flow"}, {"ab": 5}),
        (",a,b / a,0,5 / b,2,0", {"weights": "flow"}, {"ab": 7}),
    ],
)
def test_options_settle_the_reading(text, options, expected):
    assert edges(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("column", "kind"),
    {
        "delay": "delay",
        "Time": "delay",
        "weight": "delay",
        "flow": "flow",
        "Passengers": "flow",
        "trips_14_days": "flow",
        "distance_km": "distance",
    }.items(),
)
def test_a_columns_name_tells_what_its_numbers_mean(column, kind):
    assert read(f"from,to,{column} / a,b,2").weight_kind == kind
    assert read(f"# from to {column.split('_14')[0]} / a b 2").weight_kind == kind


def test_a_detour_is_faster_than_a_slow_edge():
    epidemic = spread(read("a,b,1 / b,c,1 / a,c,10"), noise=0, source="a", start=0)
    assert epidemic.times["c"] == 2


def test_the_result_is_a_network_that_searches_and_travels():
    network = pickle.loads(pickle.dumps(read("a,b,2 / b,c,2 / x,y,2")))
    search = Localizer(network)
    search.tell(Observation.infected("a", 1), Observation.infected("c", 1))
    assert (search.candidates, network.weight_kind, len(network)) == ({"b"}, "delay", 5)


def test_paths_bytes_and_uploads_are_read_alike(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_bytes(b"a,b\nb,c\n")
    upload = io.BytesIO(path.read_bytes())
    upload.name = "roads.csv"
    networks = [read_network(source) for source in (path, str(path), upload, upload)]
    networks.append(read_network(path.read_bytes(), name="roads.csv"))
    assert {(network.fingerprint, network.reading.name) for network in networks} == {
        (networks[0].fingerprint, "roads.csv")
    }
    for source, message in ((tmp_path / "absent.csv", "no file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=message):
            read_network(source)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("Zürich", "São Paulo"), "cp1252"),
        (("Genève", "Besançon"), "mac_roman"),
        (("Łódź", "Gdańsk"), "cp1250"),
        (("Москва", "Новосибирск"), "cp1251"),
        (("とうきょう", "おおさか"), "cp932"),
        (("Zürich", "Москва"), "utf-16-be"),
    ],
)
def test_unmarked_encodings_are_recognised(names, encoding):
    assert read_network(f"from,to\n{','.join(names)}\n".encode(encoding)).names == names


def test_one_stray_byte_does_not_garble_every_name():
    with pytest.raises(InputError, match="row 2 is damaged"):
        read_network("Zürich,Köln\n".encode() + b"Gen\xe8ve,Bern\n")
