"""Networks as programs export them: each reads as its clean twin does, or gets a question."""

import pytest

from datasets import DataError, read_network, read_observations


def read(text, **options):
    return read_network(text.replace(" / ", "\n").encode(), **options)


def shape(network):
    order = tuple if network.directed else frozenset
    ends = (
        order([network.names[u], network.names[v]])
        for u, v in zip(network.sources, network.targets, strict=True)
    )
    return set(network.names), dict(zip(ends, network.weights.tolist(), strict=True))


def graphml(body, keys=""):
    return f'<graphml><key id="w" for="edge" attr.name="delay" attr.type="double"/>{keys}{body}</graphml>'


@pytest.mark.parametrize("gap", ["", "NA", "unknown", "-1", "Inconnu", "index"])
@pytest.mark.parametrize(
    "header",
    [
        "case_id,infector",
        "id,parent_id",
        "cas,infecté par",
        "id,source_case",
        "case_id,source",
        "Fall,Ansteckungsquelle",
    ],
)
def test_an_unknown_infector_joins_no_clusters(header, gap):
    network = read(f"{header},delay / p1,{gap}, / p2,p1,2 / p3,{gap}, / p4,p3,3 / p5,{gap},", directed=True)
    assert shape(network) == ({"p1", "p2", "p3", "p4", "p5"}, {("p1", "p2"): 2, ("p3", "p4"): 3})
    assert "no known infector, for 3 cases" in " ".join(network.notices)


LOG = "a,b,{} / c,d,{} / b,c,{} / a,b,{} / d,e,{}"
PATH = "a,b / b,c / c,d / d,e"


@pytest.mark.parametrize(
    ("text", "options", "clean"),
    [
        (LOG.format(20240201, 20240105, 20240301, 20240302, 20240101), {}, PATH),
        ("from,to,time / " + LOG.format(2, 5, 9, 14, 20), {}, PATH),
        ("von,nach,Tag / " + LOG.format(20, 14, 9, 5, 2), {}, PATH),
        ("from,to,time / " + LOG.format(*(f"2024-03-0{day}" for day in range(1, 6))), {}, PATH),
        ("from,to,delay / " + LOG.format(1, 2, 3, 4, 5), {}, "a,b,1 / c,d,2 / b,c,3 / d,e,5"),
        ("from,to,time / a,b,3 / b,c,1 / b,a,2", {}, "a,b,2 / b,c,1"),
        ("from,to,Q,flow_lps / a,b,x,2 / c,b,y,-1", {"directed": True}, "a,b,2 / b,c,1"),
        ("from,to,caudal / a,b,2 / c,b,-1", {"directed": True}, "a,b,2 / b,c,1"),
        ("from,to,length,velocity / a,b,7,2 / c,b,8,-1", {"directed": True}, "a,b,7 / b,c,8"),
        (
            "from,to,length,q / a,b,7,2 / c,b,8,-1",
            {"directed": True, "columns": "direction=q"},
            "a,b,7 / b,c,8",
        ),
        ("Target Label,Source Label,Target,Source / B,A,b,a", {"directed": True}, "a,b"),
        ("src_ip,src_port,dst_ip,dst_port / a,1,b,2 / b,3,c,4", {}, "a,b / b,c"),
        ("from,to,deleted / a,b,0 / b,c,1", {}, "a,b"),
        ("from,to,kind / a,b,home / b,c,work", {"where": "kind=Home"}, "a,b"),
        ("from,to,foo / a,b,2 / b,c,3", {"columns": "ignore=rest"}, "a,b / b,c"),
        ("from,to / a b,c / a\xa0b,d / a  b,e / c\u200b,f", {}, "from,to / a b,c / a b,d / a b,e / c,f"),
        ("12 345\t12 346 / 12 346\t14 101", {}, "12 345,12 346 / 12 346,14 101"),
        ("von,nach / A 1,2 B / C 3,4 D", {}, "from,to / A 1,2 B / C 3,4 D"),
        ("from,to,time_s / " + LOG.format(2, 5, 9, 14, 20), {}, PATH),
        ("id.orig_h,id.resp_h,duration / a,b,0.5", {}, "a,b"),
        ("1 pp 2 3 / 3 pd 4", {"name": "net.sif"}, "1,2 / 1,3 / 3,4"),
        ("New York\tflies to\tOslo", {"name": "net.sif"}, "New York,Oslo"),
        ('*Vertices 3 2 / 1 "a" / 2 "b" / 3 "c" / *Matrix / 1 / 2', {}, "a,c,1 / b,c,2"),
        ("*Vertices 2 / *Edges / 1 2 1.125", {"decimal": ","}, "1,2,1.125"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 1.125 ] ]",
            {"decimal": ","},
            "1,2,1.125",
        ),
        (
            '<!DOCTYPE graphml SYSTEM "graphml.dtd">'
            + graphml(
                '<graph edgedefault="directed"><node id="g"><graph edgedefault="undirected"><node id="a"/>'
                '<node id="b"/><edge source="a" target="b"><data key="w">1.125</data></edge></graph></node>'
                '<node id="c"/><edge source="b" target="c"><data key="w">2</data></edge></graph>'
            ),
            {"directed": True, "decimal": ","},
            "a,b,1.125 / b,a,1.125 / b,c,2",
        ),
        (
            '<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b"><attvalues>'
            '<attvalue for="weight" value="3" start="0"/><attvalue for="weight" value="9" start="5"/>'
            "</attvalues></edge></graph></gexf>",
            {},
            "a,b,3",
        ),
        (
            "#separator \\x09 / #fields\tts\tid.orig_h\tid.orig_p\tid.resp_h\tduration / 5.5\ta\t80\tb\t0.2",
            {},
            "a,b",
        ),
    ],
)
def test_exports_read_as_their_clean_twins(text, options, clean):
    assert shape(read(text, **options)) == shape(read(clean, directed=options.get("directed", False)))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LOG.format(2, 5, 9, 14, 20), {}, "time stamps"),
        ("from,to,time / " + LOG.format(7, 5, 9, 14, 2), {}, "time stamps"),
        ("from,to,weight / a,b,20240201 / b,c,20240105", {}, "time stamps"),
        ("from,to,foo / a,b,2 / b,c,3", {}, "'foo' .* holds the weights"),
        ("from,to,length,q / a,b,7,2 / c,b,8,-1", {"directed": True}, "'q' .* negative"),
        ("from,to,passengers / a,b,2 / c,b,-1", {}, "above 0"),
        ("from,to,status / a,b,Open / c,b,Closed", {}, "no edges"),
        ("id,infector / p1,nezinomas / p2,p1 / p3,nezinomas", {}, "'nezinomas' for an unknown infector"),
        ("id,infector / 1,0 / 2,1 / 3,0", {}, "'0' for an unknown infector"),
        ("id,infector / Ann,999 / Bo,Ann / Cy,999", {}, "'999' for an unknown infector"),
        ("smittekilde,id / uvisst,p1 / p1,p2 / uvisst,p3", {}, "'uvisst' for an unknown infector"),
        ("from,to / -1,Ann / Ann,Bo / -1,Cy", {}, "'-1' .* unknown infector"),
        ("to,from / p1,NA / p2,p1 / p3,NA", {}, "'NA' under 'from' may be an unknown infector"),
        ("-1,1 / 1,2 / -1,3", {}, "'-1' .* unknown infector"),
        ("101 met 102 / 101 met 103", {}, "relation"),
        ("from,to / 8.1234567890123e+17,b", {}, "rounded"),
        ("a b", {"name": "net.sif"}, "SIF.*row 1"),
        ("[JUNCTIONS] / a / [CONDUITS] / c a b 1", {}, "SWMM"),
        ("[JUNCTIONS] / a / [PIPES] / p a b 1", {}, r"no junction.*'b' \(row 4\)"),
        ('<!DOCTYPE graphml SYSTEM "x.dtd"><graphml><node id="&x;"/></graphml>', {}, "undefined entity"),
        ("*Vertices 2 / *Edges / 1 2", {"where": "a=b"}, "no table"),
    ],
)
def test_what_could_mean_two_networks_gets_a_question(text, options, message):
    with pytest.raises(DataError, match=message):
        read(text, **options)


def test_a_sif_node_may_have_no_edge():
    assert read("a pp b / c", name="net.sif").names == ("a", "b", "c")


def test_epanet_links_have_lengths_and_check_valves_and_pumps_a_direction():
    network = read(
        "; made up / [Junctions] / a 1 ;first / b 1 / c 1 / [TANKS] / t 1 / [PIPES] / 1 a b 30 1 1 0 Open"
        " / 2 b c 50 1 1 0 CV / [PUMPS] / 3 t a HEAD 1 / [COORDINATES] / a 0 1 / b 2.125 3 / [END]",
        directed=True,
    )
    assert shape(network)[1] == {("a", "b"): 30, ("b", "a"): 30, ("b", "c"): 50, ("t", "a"): 30}
    assert (network.weight_kind, network.places) == ("distance", {"a": (0, 1), "b": (2.125, 3)})


def test_cases_may_use_a_files_ids_but_not_mix_them_with_its_labels():
    network = read(
        '<gexf><graph><node id="1" label="2"/><node id="2" label="x"/><edge source="1" '
        'target="2"/></graph></gexf>'
    )
    assert [case.node for case in read_observations(b"id,time\n1,5\n2,6", network)] == ["2", "x"]
    assert [case.node for case in read_observations(b"id,time\n2,5\nx,6", network)] == ["2", "x"]


CLUSTERS = "{0},{1} / {1},{2} / {0},{3} / {3},{4}"


@pytest.mark.parametrize("names", [("P1", "P2", "P3", "P4"), ("Ana", "Luis", "Eva", "Juan")])
def test_a_code_for_no_infector_under_an_unknown_header_gets_a_question(names):
    with pytest.raises(DataError, match="'0' for an unknown infector"):
        read("fuente,caso / " + CLUSTERS.format(0, *names))
    assert set(read("fuente,caso / " + CLUSTERS.format("", *names)).names) == set(names)


def test_two_words_above_ids_get_a_question():
    text = "tartuttaja,tapaus / " + CLUSTERS.format("P0", "P1", "P2", "P3", "P4")
    with pytest.raises(DataError, match="could be a header"):
        read(text)
    assert (len(read(text, columns="tartuttaja,tapaus")), len(read(text, columns="1,2"))) == (5, 7)


@pytest.mark.parametrize(
    "names", [("óþekkt", 1, 2, 3, 4), ("óþekkt", "Ari", "Jón", "Eva", "Una"), (0, "P1", "P2", "P3", "P4")]
)
@pytest.mark.parametrize("options", [{}, {"columns": "from,to"}])
def test_a_hub_unlike_every_name_gets_a_notice(names, options):
    said = " ".join(read("from,to / " + CLUSTERS.format(*names), **options).notices)
    assert f"'{names[0]}' for a node with 2 edges" in said
    assert "unlike" not in " ".join(read("from,to / " + CLUSTERS.format(*range(5)), **options).notices)


def test_a_known_word_for_no_one_is_no_silent_hub():
    with pytest.raises(DataError, match="may be an unknown infector"):
        read("from,to / " + CLUSTERS.format("ukjent", "P1", "P2", "P3", "P4"))
    network = read("from,to / " + CLUSTERS.format("Ukjent", "Kari", "Ola", "Per", "Liv"))
    assert "'Ukjent' for a node" in " ".join(network.notices)
