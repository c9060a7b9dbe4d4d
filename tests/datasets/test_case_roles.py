"""Line lists as programs export them: each reads as its clean twin does, or gets a question."""

import pytest

from datasets import DataError, Role, read_observations
from engine import Network, Observation

NETWORK = Network.from_edges([("Ash", "Birk"), ("Birk", "Cor"), ("Cor", "Dun"), ("Dun", "10"), ("10", "15")])
CLEAN = "node,onset / Ash,2024-03-07 / Cor,2024-03-09"


def read(text, **options):
    return read_observations(text.replace(" / ", "\n").encode(), NETWORK, **options)


def cases(text, **options):
    return {case for case in read(text, **options) if case.is_infected}


def marked(column, first, second, other):
    """The clean cases, and an earlier row that only this column tells from them."""
    return f"id;onset;{column} / Ash;2024-03-07;{first} / Dun;2024-02-01;{other} / Cor;2024-03-09;{second}"


def dated(header, first, second):
    return f"id,{header} / Ash,{first} / Cor,{second}"


@pytest.mark.parametrize(
    "column",
    [
        ("caseClassification", "CONFIRMED", "PROBABLE", "NO_CASE"),
        ("classification", "X_CASE_CONFIRMED", "X_CASE_SUSPECT", "X_CASE_NOT_A_CASE_DISCARDED"),
        ("Case status", "Lab-confirmed", "Epi-linked", "Ruled out"),
        ("classement", "cas confirmé", "probable", "écarté"),
        ("Clasificación final", "Confirmado", "Sospechoso", "Descartado"),
        ("Falldefinition", "bestätigt", "wahrscheinlich", "kein Fall"),
        ("esito", "positivo", "positivo", "negativo"),
        ("статус", "подтвержден", "подтвержден", "исключен"),
        ("分类", "确诊病例", "疑似病例", "已排除"),
        ("verdict", "malicious - confirmed", "confirmed", "false positive"),
        ("result", "Detected", "POS", "Not detected"),
        ("status", "recovered", "dead", "duplicate"),
        ("is_deleted", "0", "0", "1"),
        ("voided", "f", "f", "t"),
        ("deleted_at", "", "", "2024-03-01"),
        ("Supprimé", "non", "non", "oui"),
        ("gelöscht", "FALSCH", "FALSCH", "WAHR"),
        ("duplicate", "", "", "x"),
        ("false_positive", "0", "0", "1"),
        ("outcome", "Recovered", "Died", "Not a case"),
        ("PCR", "+", "+", "-"),
        ("case", "Y", "Y", "N"),
        ("valid", "yes", "yes", "no"),
        ("new_cases", "1", "1", "0"),
        ("Anzahl Fälle", "2", "5", "0"),
        ("nombre de cas", "2", "2", "0"),
        ("n", "2", "5", "0"),
        ("confirmed", "2", "5", "0"),
        ("Conc. (mg/L)", "0,4", "1,2", "0,00"),
        ("gene_copies", "410", "1200", "<LOD"),
        ("cases", "2", "5", ""),
        ("cases", "2", "5", "-999"),
    ],
    ids=str,
)
def test_a_row_that_is_no_case_is_not_counted(column):
    assert cases(marked(*column)) == cases(CLEAN)


@pytest.mark.parametrize(
    ("column", "answer"),
    [
        (("luokitus", "vahvistettu", "vahvistettu", "hylätty"), {"where": "luokitus!=hylätty"}),
        (("luokitus", "varma", "epäilty", "hylätty"), {"where": ["3=varma,epäilty"]}),
        (
            ("tulos", "kyllä", "kyllä", "ei"),
            {"columns": "status=tulos", "infected_values": "kyllä", "healthy_values": "ei"},
        ),
        (("status", "1", "1", "3"), {"healthy_values": [3]}),
        (("status", "confirmed", "confirmed", "pending"), {"where": "status!=pending"}),
        (("status", "confirmed", "confirmed", "not confirmed"), {"healthy_values": "Not confirmed"}),
        (("status", "case", "case", "contact of confirmed case"), {"where": "status=case"}),
        (("poistettu", "false", "false", "true"), {"where": "poistettu=false"}),
        (("poistettu", "", "", "x"), {"where": "poistettu="}),
        (("poistettu", "", "", "1"), {"where": "poistettu="}),
        (("poistettu", "", "", "kyllä tosiaan"), {"where": "poistettu="}),
        (("tapaukset", "2", "1", "0"), {"columns": "count=tapaukset"}),
        (("type", "case", "case", "contact"), {"where": "type=case"}),
        (("state", "I", "I", "S"), {"where": "state=I"}),
        (("lab", "1", "1", "0"), {"columns": "status=lab"}),
        (("lab", "3.2", "5.5", "ND"), {"columns": "count=lab"}),
        (("organism", "E. coli", "E. coli", "no growth"), {"where": "organism=E. coli"}),
        (("children_ill", "3", "5", "0"), {"columns": "count=3"}),
        (("malware_detections", "3", "5", "0"), {"columns": "count=3"}),
        (("CLASSI_FIN", "1", "1", "2"), {"where": "CLASSI_FIN=1"}),
        (("hiv_positive", "1", "1", "0"), {"columns": "status=3"}),
        (("secondary_cases", "3", "1", "0"), {"columns": "count=3"}),
        (("notes", "", "", "entered in error"), {"where": "notes="}),
    ],
    ids=str,
)
def test_an_unknown_column_that_could_matter_gets_a_question_that_can_be_answered(column, answer):
    with pytest.raises(DataError, match=f"{column[0]}.*{column[3]}"):
        read(marked(*column))
    assert cases(marked(*column), **answer) == cases(CLEAN)
    assert len(cases(marked(*column), columns="status=none")) == 3


@pytest.mark.parametrize(
    "column",
    [
        ("sex", "m", "f", "f"),
        ("sukupuoli", "M", "F", "F"),
        ("age", "0", "31", "4"),
        ("hospitalised", "yes", "no", "no"),
        ("outcome", "Recover", "Death", ""),
        ("vaccination_status", "full", "none", "full"),
        ("notes", "confirmed by phone", "suspected food", ""),
        ("deaths", "0", "1", "0"),
        ("days_ill", "0", "3", "2"),
        ("state", "ND", "SD", "ND"),
        ("lab", "North", "South", "North"),
        ("case_type", "local", "imported", "local"),
        ("infected_by", "", "Ash", "Ash"),
        ("doses", "0", "2", "1"),
        ("phase", "1", "2", "1"),
        ("initials", "AB", "CD", "EF"),
        ("paino", "71", "80", "64"),
        ("removed", "2024-03-20", "", "2024-03-22"),
        ("infector", "Dun", "Ash", ""),
        ("src_ip", "10.0.0.1", "10.0.0.2", "10.0.0.3"),
        ("first name", "Ann", "Bo", "Cy"),
    ],
    ids=str,
)
def test_a_column_that_only_describes_cases_gets_no_question(column):
    assert len(cases(marked(*column))) == 3


@pytest.mark.parametrize(
    "text",
    [
        dated("entry_date,sick_since", "2024-01-05,2024-03-07", "2024-01-01,2024-03-09"),
        dated("date_guérison,début des symptômes", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("Meldedatum,Erkrankungsbeginn", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("fecha_llegada,fecha_inicio_sintomas", "2024-01-05,2024-03-07", "2024-01-01,2024-03-09"),
        dated("symptoms_end,symptoms_start", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("infector_onset,onset", "2024-01-05,2024-03-07", "2024-01-01,2024-03-09"),
        dated("infection_date,onset", ",2024-03-07", "2024-03-01,2024-03-09"),
        dated("infection_date,onset", "2024-03-07,2024-03-12", "2024-03-09,2024-03-19"),
        dated(
            "date,created_at,updated_at",
            "2024-03-07,2024-05-01,2024-05-02",
            "2024-03-09,2024-05-01,2024-05-09",
        ),
        dated("date_of_birth,pvm", "1950-01-05,2024-03-07", "1960-01-01,2024-03-09"),
        dated("date,week,year,days_since_onset", "2024-03-07,10,2024,3", "2024-03-09,10,2024,1"),
        dated("date,infected", "2024-03-07,3", "2024-03-09,5"),
        dated("year,month,day", "2024,3,7", "2024,3,9"),
        dated("rok,miesiac,day", "2024,3,7", "2024,3,9"),
        dated("Tag,Monat,Jahr", "7,März,2024", "9,März,2024"),
        dated("createdAt", "2024-03-07", "2024-03-09"),
        dated("Datum (TT.MM.JJJJ)", "07.03.2024", "09.03.2024"),
        dated("onset_mm/dd/yy", "03/07/24", "03/09/24"),
        dated("date", "7 mars 2024", "9 de marzo de 2024"),
        "Case,Symptoms / id,onset / Ash,2024-03-07 / Cor,2024-03-09",
        "id,onset / ,(dd/mm/yyyy) / Ash,07/03/2024 / Cor,09/03/2024",
        "village,date / Cor,2024-03-20 / Ash,2024-03-07 / Cor,2024-03-09",
        "case_id,kunta,onset / 1,Cor,2024-03-20 / 2,Ash,2024-03-07 / 3,Cor,2024-03-09",
        "node,date,cases / Ash,2024-03-07,1 / Ash,2024-03-08,0 / Cor,2024-03-08,0 / "
        "Cor,2024-03-09,4 / Cor,2024-03-10,2",
        "date,Ash,Cor,Total / 2024-03-06,0,0,0 / 2024-03-07,1,,1 / 2024-03-09,0,2,2",
        "date,Ash (mg/L),sensor_Cor / 2024-03-07,0.1,ND / 2024-03-09,0.3,0.2",
        "Sensors / Ash,Cor,Sample date / 1,0,2024-03-07 / 1,1,2024-03-09",
        "Befund,Tag,Bemerkung,Ort / positiv,2024-03-07,,Ash / positiv,2024-03-09,,Cor",
        "date,Ash,Cor / 2024-03-07,1,0 / 2024-03-09,1,1 / Total,2,1",
        "date,Ash,Cor / ,mg/L,mg/L / 2024-03-07,1,0 / 2024-03-09,1,1",
        "kunta,onset,age / Cor,2024-03-20,3 / Ash,2024-03-07,40 / Cor,2024-03-09,51",
        dated("user_created_at,created_at", "2010-01-01,2024-03-07", "2012-01-01,2024-03-09"),
        ",Ash,Cor / 2024-03-07,positive,negative / 2024-03-09,positive,positive",
        "Place,Lat,Long,2024-03-06,2024-03-07,2024-03-09 / Ash,1,2,0,1,3 / Cor,3,4,0,0,2",
    ],
)
def test_the_right_time_is_taken(text):
    assert cases(text) == cases(CLEAN)


@pytest.mark.parametrize(
    "text",
    [
        dated("date,pvm", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("date_x,pvm", "20240405,20240307", "20240401,20240309"),
        dated("time,pvm", "4,2024-03-07", "5,2024-03-09"),
        dated("arrival,pvm", "2024-01-05,2024-03-07", "2024-01-01,2024-03-09"),
        dated("report_date,pvm", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("onset_entered_on,date", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("onset_keyed,date", "2024-04-05,2024-03-07", "2024-04-01,2024-03-09"),
        dated("fever_onset,rash_onset", "2024-03-05,2024-03-07", "2024-03-01,2024-03-09"),
        "id,onset,reported / Ash,,2024-03-07 / Cor,,2024-03-09 / Dun,2024-03-01,2024-03-09",
    ],
)
def test_two_columns_of_times_get_a_question_that_shows_both(text):
    with pytest.raises(DataError, match="could be in") as refusal:
        read(text)
    roles = refusal.value.roles
    assert all(name in str(refusal.value) for name in roles.header[1:])
    assert (roles.by_name["time"], roles.by_name["node"]) == (Role(None, "unsure"), Role(0, "named"))
    assert read(text, columns="time=3").reading.roles.by_name["time"] == Role(2, "given")


@pytest.mark.parametrize(
    "text",
    [
        dated("date,time", "2024-03-07,16:00", "2024-03-09,09:00:00"),
        dated("Fecha,Hora", "2024-03-07,4:00 PM", "2024-03-09,9 am"),
        dated("heure,date", "16h00,2024-03-07 00:00:00", "9h,2024-03-09 00:00:00"),
        dated("date,hour", "2024-03-07,16", "2024-03-09,9"),
        dated("date,time", "2024-03-07,1600", "2024-03-09,0900"),
        dated("date,time", "45358,16:00", "45360,09:00"),
        dated("date,klokkeslett", "2024-03-07,16.00", "2024-03-09,09.00"),
        dated("pvm,kello", "2024-03-07,16:00", "2024-03-09,09:00"),
        dated(
            "onset_date,onset_time,report_date,report_time",
            "2024-03-07,16:00,2024-04-01,01:00",
            "2024-03-09,09:00,2024-04-01,02:00",
        ),
        "date,time,Ash,Cor / 2024-03-07,16:00,1,0 / 2024-03-09,09:00,1,1",
    ],
)
def test_a_time_of_day_joins_its_date(text):
    assert cases(text) == cases(dated("time", "2024-03-07 16:00", "2024-03-09 09:00"))


@pytest.mark.parametrize(
    ("header", "first", "second", "starts", "days"),
    [
        ("year_week", "202552", "202610", ("2025-12-22", "2026-03-02"), 7),
        ("Woche", "KW 52/2025", "2026-10", ("2025-12-22", "2026-03-02"), 7),
        ("year,week", "2025,52", "2026,10", ("2025-12-22", "2026-03-02"), 7),
        ("MMWR week", "2025-W53", "2026-W10", ("2025-12-28", "2026-03-08"), 7),
        ("MMWR Year,MMWR Week", "2026,1", "2026,10", ("2026-01-04", "2026-03-08"), 7),
        ("semana epidemiológica", "202601", "202610", ("2026-01-04", "2026-03-08"), 7),
        ("period", "2023Q3", "Q1 2024", ("2023-07-01", "2024-01-01"), 92),
        ("jakso", "2023-11", "2024-02", ("2023-11-01", "2024-02-01"), 31),
        ("year,month", "2023,Nov", "2024,Feb", ("2023-11-01", "2024-02-01"), 31),
        ("month", "202311", "February 2024", ("2023-11-01", "2024-02-01"), 31),
    ],
)
def test_a_period_stands_for_all_its_days(header, first, second, starts, days):
    assert cases(dated(header, first, second)) == cases(dated("date", *starts), resolution=days)


def test_the_user_says_how_weeks_are_counted():
    assert read("id,year,week / Ash,2026,10", columns="year=year") == read("Ash,2026-W10")
    assert read("Ash,2026-W10", date_format="mmwr") == read("Ash,2026-03-08", resolution=7)
    assert read("id,mmwr_week / Ash,2026-W10", date_format="iso") == read("Ash,2026-03-02", resolution=7)


def test_a_sensor_is_healthy_until_its_first_reading_above_the_threshold():
    text = "time,10,15 / 1,0,0 / 2,0.05,0 / 3,0.4,0.01 / 4,0,0"
    assert set(read(text)) == {Observation.infected("10", 2), Observation.infected("15", 3)}
    assert set(read(text, threshold=0.1)) == {Observation.infected("10", 3), Observation.healthy("15", 4)}
    assert Observation("10", 2, 3) in read(text, threshold=0.1, columns="tested=time")


@pytest.mark.parametrize(
    ("text", "offer"),
    [("case_id,time / Ash,3 / Ash,1", "keep_first"), ("Ash,1 / Elm,2 / Elm,3", "skip_unknown")],
)
def test_a_refusal_that_one_setting_lifts_offers_it(text, offer):
    with pytest.raises(DataError, match=offer) as refusal:
        read(text)
    assert read(text, **{refusal.value.offer: True}) == [Observation.infected("Ash", 1)]


def test_both_sides_unmatched_nodes_are_counted():
    said = " ".join(read("Ash,1 / Elm,2 / Elm,3", skip_unknown=True).notices)
    assert "1 of its 2 names" in said and "5 of the network's 6 nodes" in said


def test_repeats_keep_every_row_in_order():
    text = "district,time,result / Cor,5,neg / Ash,2,pos / Cor,1,pos"
    expected = [Observation.healthy("Cor", 5), Observation.infected("Ash", 2), Observation.infected("Cor", 1)]
    assert read(text, repeats=True) == expected


def test_leaving_out_the_widest_rows_keeps_the_columns():
    with pytest.raises(DataError):
        read("Ash,discarded,2020-01-01 / Cor,discarded,2020-01-02 / Dun,infected")


def test_a_list_whose_every_row_is_left_out_has_no_case():
    assert read("id,onset,deleted / Ash,1,yes") == read("id,onset,status / Ash,1,discarded") == []


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("saat", "16.30", "08.30"), ("saat", "1630", "0830"), ("hour", "16.30", "8.30")],
)
def test_numbers_that_may_be_times_of_day_get_a_question(header, first, second):
    text = dated(f"date,{header}", f"2024-03-07,{first}", f"2024-03-09,{second}")
    with pytest.raises(DataError, match=f"hour={header}"):
        read(text)
    assert read(text, columns=f"hour={header}") == read(dated("time", "2024-03-07 16:30", "2024-03-09 08:30"))


@pytest.mark.parametrize("header", ["vuosi,kuukausi,day", "year,kuukausi,day"])
def test_numbers_that_may_be_the_year_and_month_get_a_question(header):
    text = dated(header, "2024,2,27", "2024,3,9")
    with pytest.raises(DataError, match="year=2,month=3"):
        read(text)
    assert read(text, columns="year=2,month=3") == read(dated("date", "2024-02-27", "2024-03-09"))


def test_repeated_results_are_not_counted_as_nodes():
    seen = read("node,time,result / Ash,1,pos / Ash,2,neg / Cor,1,pos / Cor,3,neg", repeats=True)
    assert "2 infected and 2 healthy results for 2 nodes" in seen.reading.summary
