"""The well-known words of headers. No list can know every export: a word here only spares a question."""

import unicodedata


def plain(text: str) -> str:
    """Text without case or accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


# What a row is about. A person is infected once; a place, a sensor or an account may be in many rows.
_PLACE = vocabulary(
    "host sensor city district location place site region province town village county country airport "
    "station user farm ip hostname"
)
_NODE = _PLACE | vocabulary("node vertex id name label case patient person individual")
PERSON = vocabulary("case patient person individual subject participant cas caso fall paciente paziente")
PLACE = _PLACE | vocabulary(
    "subcounty subdistrict municipality commune ward facility hospital school household zone area "
    "premises herd parish borough "
    "prefecture governorate neighbourhood neighborhood camp building account username screen author device "
    "postcode zip fips admin adm lga orgunit organisation organization ville lieu pays département quartier "
    "ort wohnort stadt gemeinde kreis landkreis bezirk bundesland ciudad municipio distrito provincia "
    "departamento localidad barrio lugar país cidade bairro comune comuna città regione gemeente plaats "
    "kommun kommune powiat gmina район город область 地区 城市"
)
IDENTIFIER = vocabulary("id uuid uid code no nr number num numéro nummer key identifier identifiant record")
NODE = _NODE | PERSON | PLACE
FILLERS = NODE | IDENTIFIER | vocabulary("of the is was at on de du des del di do da dos der la address addr")

INFECTOR = vocabulary(
    "infector parent ancestor infecteur infectant infectador contaminateur ansteckungsquelle"
)
INFECTED_BY = vocabulary(
    "infectedby exposedby indexcase sourcecase primarycase infectépar contaminépar cassource casindex "
    "infectadopor contagiadopor casoíndice casofuente casofonte angestecktvon infiziertvon infiziertdurch "
    "indexfall quellfall besmetdoor contagiatoda infectionsource sourceofinfection infectingcase"
)
SOURCE = vocabulary("source from src origin start sender tail infector orig caller upstream")
TARGET = vocabulary(
    "target to dst dest destination end receiver recipient head infectee tgt callee resp downstream"
)
END_PAIRS = vocabulary(
    "u,v i,j case,contact parent,child ego,alter user,friend follower,followee follower,followed "
    "von,nach quelle,ziel origen,destino origem,destino origine,destination origine,destinazione van,naar "
    "de,vers desde,hasta de,para source,cible départ,arrivée amont,aval"
)
PAIR_STEMS = _NODE | vocabulary("var column col character actor protein gene ego author member v x")

# What runs one way or the other, so that its sign is a direction.
CURRENT = vocabulary("flow flows flux velocity discharge débit caudal vazão durchfluss portata debiet")
_WEIGHT_KINDS = {
    "delay": vocabulary("delay delays time latency lag weeks days hours minutes seconds ms rtt traveltime"),
    "distance": vocabulary("distance dist length km miles kilometres kilometers metres meters"),
    "flow": vocabulary(
        "flow flows flux passengers pax traffic trips volume seats commuters travellers travelers "
        "count contacts frequency capacity movements flights calls messages freq animals"
    ),
}
WEIGHT_KINDS = {
    "delay": _WEIGHT_KINDS["delay"]
    | vocabulary("délai retraso demora verzögerung ritardo zeit temps tiempo"),
    "distance": _WEIGHT_KINDS["distance"] | vocabulary("distancia distanza entfernung longueur afstand"),
    "flow": _WEIGHT_KINDS["flow"]
    | CURRENT - {"velocity"}
    | vocabulary("flujo fluxo flusso passagers pasajeros passageiros passagiere pendler viajes"),
}
WEIGHT = vocabulary("weight weights value w cost wt poids peso gewicht")
# Numbers that may mean faster or slower: only the user knows.
UNCLEAR_WEIGHT = vocabulary("duration strength similarity probability prob rate speed bandwidth intensity")
PRIOR = WEIGHT | vocabulary("prior probability prob p population risk")

LONGITUDE = vocabulary(
    "longitude lon long lng longitud longitudine längengrad laengengrad länge долгота 经度"
)
LATITUDE = vocabulary("latitude lat latitud latitudine breitengrad breite широта 纬度")
EAST, NORTH = vocabulary("x easting"), vocabulary("y northing")

WEEK = vocabulary(
    "week epiweek isoweek wk yyyyww yrwk semaine semana woche kalenderwoche kw settimana vecka неделя "
    "viikko uke uge tydzień týden hafta minggu"
)
MONTH = vocabulary("month yyyymm mois mes monat mese maand miesiąc")
QUARTER = vocabulary("quarter qtr trimestre quartal kwartaal")
YEAR = vocabulary("year yr année año anno jahr jaar год rok")
DAY = vocabulary("day jour día giorno tag dag dzień")
HOUR = vocabulary(
    "hour heure hora ora stunde uur uhrzeit klokkeslett klokkeslæt klockslag kellonaika godzina"
)
DATE = vocabulary("date datetime dt datum fecha data дата 日期")
TIME = vocabulary(
    "time timestamp ts when t season period période periodo zeit zeitpunkt tiempo temps tempo tijd"
).union(DATE, WEEK, MONTH, QUARTER, YEAR, DAY, HOUR)
UNITS = {
    "milliseconds": vocabulary("milliseconds millisecond ms"),
    "seconds": vocabulary("seconds secs sec s"),
    "minutes": vocabulary("minutes minute mins"),
    "hours": vocabulary("hours hour hrs hr h"),
    "weeks": vocabulary("weeks") | WEEK,
    "days": vocabulary("days day"),
    "months": vocabulary("months month"),
    "years": vocabulary("years year"),
}
CALENDARS = vocabulary("mmwr cdc iso epi epiweek isoweek epidemiological epidemiológica épidémiologique")

# What a time is the time of.
INFECTION = vocabulary("infection infected infektion infektions infección infecção infezione contagio")
ONSET = vocabulary("onset 发病 発症日")
ILLNESS = vocabulary(
    "symptoms symptom symptomatic sick ill illness disease signs fever rash symptômes signes "
    "maladie síntomas "
    "sintomi symptome erkrankt erkrankung erkrankungs krankheits ziekte ziektedag klachten objawów "
    "zachorowania симптомов заболевания"
)
BEGINNING = vocabulary(
    "first start started from since began begin fell became estimated début premiers apparition inicio "
    "inizio beginn primeros primeiros eerste wystąpienia начала появления"
)
ARRIVAL = vocabulary("arrival arrived arrivée llegada chegada ankunft einreise arrivo")
TEST = vocabulary("test tested sample sampled sampling swab specimen collection prélèvement muestra coleta")
REPORT = TEST | vocabulary(
    "report reported reporting detected detection positive confirmed confirmation diagnosed diagnosis "
    "notified notification admission admitted hospitalised hospitalized hospitalisation hospitalization "
    "déclaration signalement melde meldung notificación notificação diagnóstico diagnose notifica"
)
RECORDING = vocabulary("created creation entered entry recorded received posted published update")
NEVER_INFECTION = vocabulary(
    "birth birthday dob born death died deceased burial discharge discharged recovery recovered resolved "
    "resolution cleared cured ended stopped removed removal culled outcome export exported updated "
    "modified deleted departure return isolation isolated quarantine interview followup age "
    "ago duration "
    "incubation vaccination vaccinated vaccine dose infector naissance décès guérison fin sortie "
    "geburt geburts genesung genesen ende tod nacimiento nascimento nascita defunción óbito recuperación "
    "recuperação guarigione alta cura herstel"
)
EARLIEST = vocabulary("earliest lo lower")
LATEST = vocabulary("latest hi upper")

# Whether a row is a case.
SICK = vocabulary("infected infection positive sick ill pcr confirmed infecté infectado infiziert malade")
WELL = vocabulary("healthy negative uninfected susceptible")
NEGATIONS = vocabulary("not non no never")
STATUS = vocabulary(
    "status result classification statut classement résultat ergebnis befund klassifikation einstufung "
    "clasificación classificação classificazione classificatie klasyfikacja resultado risultato esito "
    "uitslag wynik статус результат"
)
STATUS_FILLERS = TEST | vocabulary("lab final finale current health disease definition def epi")
COUNT = vocabulary(
    "cases infections infected positive positives confirmed detections incidence concentration conc copies "
    "casos casi fälle faelle fallzahl gevallen konzentration concentración concentração concentrazione "
    "concentratie nouveaux случаев 病例数"
)
AMOUNT = vocabulary("count counts n total value reading level nombre anzahl aantal valeur valor valore wert")
LEFT_OUT = vocabulary(
    "deleted deletion removed voided void discarded excluded exclude duplicate duplicated dup "
    "invalid cancelled "
    "canceled retracted rejected withdrawn trashed supprimé supprimée annulé doublon exclu écarté gelöscht "
    "geloescht storniert ungültig duplikat eliminado borrado apagado anulado duplicado descartado excluido "
    "eliminato cancellato annullato verwijderd usunięty raderad slettet удален удалено 删除 已删除 削除"
)
KEPT = vocabulary("valid include included keep valide gültig válido")
JOINED = vocabulary("connected linked adjacent edge link tie contact exists present")
# What describes a case or an edge, and has no say in whether it is one.
TRAITS = vocabulary(
    "sex gender sexe sexo sesso geschlecht geslacht płeć пол 性别 edad idade età alter leeftijd wiek возраст "
    "年龄 race ethnicity nationality language lang marital religion education income insurance occupation "
    "profession job role staff worker hcw student resident beruf ocupación name names surname nom nome "
    "address street phone email state x y z elevation altitude population pop deaths dead alive fatal "
    "hospitalised hospitalized hospitalisé hospitalizado admitted icu ventilated severity severe pregnant "
    "smoker smoking diabetes diabetic asthma obesity hypertension comorbidity comorbidities "
    "treated treatment "
    "contacts children travel travelled traveled imported exposure exposed ate drank food attended funeral "
    "symptom symptoms fever cough vomit vomiting nausea diarrhoea diarrhea rash headache bleeding pain "
    "fatigue chills aches throat breath fièvre toux fiebre tos febre tosse fieber husten vacciné vacunado "
    "geimpft temperature temp height weight bmi species breed variant lineage strain serotype cluster "
    "group generation source reporter lab laboratory clinic doctor team department dept room bed floor "
    "class grade shift setting note notes comment comments remark remarks description text url bemerkung "
    "commentaire observaciones unit units tests tested port proto protocol service os bytes packets "
    "investigator clinician physician nurse agency pathogen organism specimen "
    "contact type kind category method mode route transmission observer malware family vendor product "
    "version platform application channel hashtag topic crop variety animal origin relation layer sign "
    "width rating price doses phase initials "
    "followers likes retweets lanes diameter roughness color colour index row"
).union(PLACE, NEVER_INFECTION - {"deleted", "removed", "fin"}, LONGITUDE, LATITUDE)

# These tell a header from a row of data, so they are few: a node may be called School.
ROLE_WORDS = vocabulary(
    "time date datetime timestamp day when t week epiweek isoweek infection infected arrival onset symptoms "
    "symptom status result state positive healthy test latitude longitude"
).union(
    SOURCE,
    TARGET,
    _NODE,
    PRIOR - {"poids", "peso", "gewicht"},
    UNCLEAR_WEIGHT,
    EARLIEST,
    LATEST,
    *_WEIGHT_KINDS.values(),
)
ALL = ROLE_WORDS.union(
    *(FILLERS, INFECTOR, TIME, CALENDARS, INFECTION, ONSET, ILLNESS, BEGINNING, ARRIVAL, REPORT, RECORDING),
    *(
        STATUS,
        STATUS_FILLERS,
        COUNT,
        AMOUNT,
        LEFT_OUT,
        KEPT,
        TRAITS,
        CURRENT,
        *WEIGHT_KINDS.values(),
        {"new"},
    ),
)
