"""Made-up figures in the layouts of real sources. Each must give the known series, under the stated titles."""

import calendar
import datetime
from pathlib import Path

import pytest
from babel.dates import get_month_names
from table_support import MONTHLY, QUARTERLY, contents, read, rows_of, workbook

MON = list(calendar.month_abbr)
MONTH = list(calendar.month_name)
GERMAN = get_month_names("wide", locale="de")
DUTCH = get_month_names("wide", locale="nl")
ITALIAN = get_month_names("abbreviated", locale="it")
FRENCH = get_month_names("abbreviated", locale="fr")
PORTUGUESE = get_month_names("wide", locale="pt")
ROMAN = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
A, B = MONTHLY
QA, QB = QUARTERLY
YEARS = range(2016, 2020)
TAB = "\t"


def comma(value):
    return str(value).replace(".", ",")


def down(heading, line, series=MONTHLY, notes=""):
    """A line for each period, from its year, its number and the two values."""
    return "\n".join([heading, *(line(*row) for row in rows_of(*series)), notes])


def long(heading, line, series=MONTHLY, by_date=False):
    """A line for each series and period, from the series' index, the year, the number and the value."""
    rows = [(index, *row) for index, each in enumerate(series) for row in rows_of(each)]
    if by_date:
        rows.sort(key=lambda row: row[1:3])
    return "\n".join([heading, *(line(*row) for row in rows), ""])


def across(delimiter, heading, series=A):
    return delimiter.join(heading(year, period) for year, period, _ in rows_of(series))


def figures(delimiter, series, written=str):
    return delimiter.join(map(written, series.values.tolist()))


def in_year(series, year):
    return [value for own, _, value in rows_of(series) if own == year]


def last_day(year, month):
    return datetime.date(year, month, calendar.monthrange(year, month)[1])


TEXTS = {
    "Eurostat TSV, newest first and with years": (
        "unit,geo\\time\t2019 \t" + "\t".join(f"{y}M{m:02} " for y, m, _ in rows_of(A)[::-1]) + "\n"
        "I15,AA\t100.0 \t" + "\t".join(f"{v} ep" for *_, v in rows_of(A)[::-1]) + "\n"
        "I15,BB\t: \t" + "\t".join(f"{v} " for *_, v in rows_of(B)[::-1]) + "\n"
        "I15,CC\t: @C" + "\t: c" * len(A),
        {"I15,AA": A, "I15,BB": B},
    ),
    "Eurostat TSV, three frequencies": (
        f"freq,geo\\TIME_PERIOD\t2016 \t2017 \t{across(TAB, lambda y, q: f'{y}-Q{q} ', QA)}"
        f"\t{across(TAB, lambda y, m: f'{y}-{m:02} ')}\n"
        "A,AA\t1 \t2 " + "\t: " * (len(QA) + len(A)) + "\n"
        "M,AA" + "\t: " * (2 + len(QA)) + f"\t{figures(TAB, A)}\n"
        f"Q,AA\t: \t: \t{figures(TAB, QA)}" + "\t: " * len(A),
        {"M,AA": A, "Q,AA": QA},
    ),
    "Eurostat SDMX-CSV 1": (
        long(
            "DATAFLOW,LAST UPDATE,freq,nace_r2,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS",
            lambda i, y, m, v: f"ESTAT:X(1.0),15/01/21 11:00:00,M,{10 + i},AA,{y}-{m:02},{v},{'p' * (y > 2018)},",
        ),
        {"10": A, "11": B},
    ),
    "SDMX-CSV 1 with labels": (
        long(
            "DATAFLOW,FREQ: Frequency,REF_AREA: Area,TIME_PERIOD: Time,OBS_VALUE: Value,UNIT_MULT: Multiplier",
            lambda i, y, q, v: f"IT1:X(1.0),Q: quarterly,{('N: North', 'S: South')[i]},{y}-Q{q},{v},0",
            QUARTERLY,
        ),
        {"N: North": QA, "S: South": QB},
    ),
    "OECD SDMX-CSV 2 with names": (
        long(
            "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,REF_AREA,Reference area,TIME_PERIOD,Time period,"
            "OBS_VALUE,Observation value,OBS_STATUS,Observation status,DECIMALS,Decimals,BASE_PER,Base period",
            lambda i, y, m, v: (
                f"DATAFLOW,X:Y(1.0),Kites,I,{('N,North', 'S,South')[i]},{y}-{m * 5 % 12 + 1:02},,"
                f"{(A, B)[i].values[(y - 2016) * 12 + m * 5 % 12]},,{'AE'[m % 2]},{'ae'[m % 2]},{1 + m % 2},One,2015,"
            ),
        ),
        {"N North": A, "S South": B},
    ),
    "SDMX-CSV 2 with semicolons": (
        long(
            "STRUCTURE[|];STRUCTURE_ID;ACTION;GEO;TIME_PERIOD;OBS_VALUE;NOTE[]",
            lambda i, y, m, v: f"dataflow;X:Y(1.0);{'AI'[m % 2]};{'NS'[i]};{y}-M{m:02};{comma(v)};{'a|b' * (m == 3)}",
        ),
        {"N": A, "S": B},
    ),
    "ECB, from its service": (
        long(
            "KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE,OBS_STATUS,OBS_PRE_BREAK,DECIMALS,TITLE,UNIT_MULT",
            lambda i, y, m, v: f'EXR.M.{"AB"[i]},M,{"AB"[i]},{y}-{m:02},{v},A,{"1.5" * (m == 5)},4,"Rate, {i}",0',
        ),
        {"EXR.M.A A": A, "EXR.M.B B": B},
    ),
    "ECB, from its portal": (
        down('"DATE","TIME PERIOD","Kites (K.M)"', lambda y, m, a, _: f'"{last_day(y, m)}","{y}{MON[m]}","{a}"'),
        {"Kites (K.M)": A},
    ),
    "IMF, with lines of status": (
        f"Country Name,Country Code,Attribute,2016,2016Q1,{across(',', lambda y, m: f'{y}M{m}')},Base Year,\n"
        f"North,111,Value,5.5,6.5,{figures(',', A)},2010=100,\n"
        f"North,111,Status,,,{',' * (len(A) - 1)}E,,\n"
        f"South,112,Value,5.5,6.5,{figures(',', B)},2010=100,\n",
        {"North 111 Value 2010=100": A, "South 112 Value 2010=100": B},
    ),
    "World Bank DataBank": (
        f"Country,Series Code,{across(',', lambda y, m: f'{y}M{m:02} [{y}M{m:02}]')},2020M01 [2020M01]\n"
        f"North,K1,{figures(',', A)},..\nSouth,K1,{figures(',', B)},..\n,,\n,,\n"
        "Data from database: Kites\nLast Updated: 12/16/2020",
        {"North K1": A, "South K1": B},
    ),
    "BIS": (
        down(
            "Frequency,M:Monthly,M:Monthly\nReference area,N:North,S:South\nTime Period,M:N,M:S",
            lambda y, m, a, b: f"{y}-{m:02},{a},{b}",
        ),
        {"N:North": A, "S:South": B},
    ),
    "FRED": (
        down("observation_date,KITES,HATS", lambda y, q, a, b: f"{y}-{3 * q - 2:02}-01,{a},{b}", QUARTERLY),
        {"KITES": QA, "HATS": QB},
    ),
    "FRED, with vintage dates": (
        down(
            "realtime_start,realtime_end,date,value",
            lambda y, m, a, _: f"{y + 1}-{m:02}-15,2021-02-04,{y}-{m:02}-01,{a}",
        ),
        {"value": A},
    ),
    "Federal Reserve Board": (
        down(
            '"Series Description","Kites","Hats"\n"Unit:","Percent","Percent"\n"Multiplier:","1","1"\n'
            '"Currency:","NA","NA"\n"Unique Identifier: ","H/K.M","H/H.M"\n"Time Period","K.M","H.M"',
            lambda y, m, a, b: f"{y}-{m:02},{a},{b}",
            notes="2020-01,ND,ND",
        ),
        {"H/K.M": A, "H/H.M": B},
    ),
    "BLS, with labels": (
        long("Series ID,Year,Period,Label,Value", lambda i, y, m, v: f"CU{i},{y},M{m:02},{y} {MON[m]},{v}(P)"),
        {"CU0": A, "CU1": B},
    ),
    "BLS, as a grid": (
        "Series Id:,CU0\nBase Period:,1982-84=100\nYears:,2016 to 2019\n\n"
        f"Year,{','.join(MON[1:])},Annual,HALF1,HALF2\n"
        + "".join(f"{y},{','.join(map(str, in_year(A, y)))},1.5,2.5,3.5\n" for y in YEARS),
        {"CU0": A},
    ),
    "US Census Bureau": (
        down(
            "U.S. Census Bureau\nSource: Kite Trade\nNot Seasonally Adjusted\nPeriod: 2016 to 2020\n"
            "Data Extracted on: January 5, 2021 (9:12 am EST)\n\nPeriod,Value",
            lambda y, m, a, _: f"{MON[m]}-{y},{a}",
            notes="Jan-2020,NA",
        ),
        {"Value": A},
    ),
    "ONS, several series": (
        down(
            '"Title","Kites","Hats"\n"CDID","K1","H1"\n"PreUnit","","£"\n"Unit","","m"\n'
            '"Release Date","17-02-2021","17-02-2021"\n"Next release","24 March 2021","24 March 2021"\n'
            '"Important Notes","",""\n"2016","1.5","2.5"\n"2017","1.5","2.5"',
            lambda y, q, a, b: f'"{y} Q{q}","{a}","{b}"',
            QUARTERLY,
        ),
        {"Kites": QA, "Hats": QB},
    ),
    "ONS, in codes and labels": (
        long(
            "v4_1,Data Marking,mmm-yy,Time,sic,Industry",
            lambda i, y, m, v: f"{v},,{MON[m]}-{y % 100},{MON[m]}-{y % 100},{47 + i},{('Kites', 'Hats')[i]}",
        ),
        {"Kites": A, "Hats": B},
    ),
    "Bank of England": (
        down("DATE,KIT,HAT", lambda y, m, a, b: f"{last_day(y, m).day} {MON[m]} {y % 100},{a},{b}"),
        {"KIT": A, "HAT": B},
    ),
    "Statistics Canada, for a database": (
        long(
            '\ufeff"REF_DATE","GEO","DGUID","UOM_ID","VECTOR","COORDINATE","VALUE","STATUS","TERMINATED","DECIMALS"',
            lambda i, y, m, v: (
                f'"{y}-{m:02}","{"NS"[i]}","2016A0{i}","81","v{i}","1.1.1{i}","{v}","{"AB"[m % 2]}","","1"'
            ),
            by_date=True,
        ),
        {"N 2016A00 v0 1.1.10": A, "S 2016A01 v1 1.1.11": B},
    ),
    "Statistics Canada, as displayed": (
        '"Kite trade 1 2"\n"Frequency: Monthly"\n"Table: 20-10-0008-01"\n"Release date: 2021-02-19"\n\n'
        f'"Geography","Canada"\n"Products",{across(",", lambda y, m: f"{MONTH[m]} {y}")}\n,"Dollars"\n'
        f'"Kites",{figures(",", A, lambda v: f"{v}A")}\n"Hats 3",{figures(",", B)}\n\nSymbol legend:\nA,excellent\n\n'
        'Footnotes:\n1,"One."\n2,"Two."\n3,"Three."\n"How to cite: Statistics Canada."\n',
        {"Kites": A, "Hats 3": B},
    ),
    "Destatis, flat": (
        long(
            "Statistik_Code;Zeit_Code;Zeit;1_Auspraegung_Label;2_Merkmal_Code;2_Auspraegung_Code;2_Auspraegung_Label;"
            "PREIS1__Index__2015=100;PREIS1__Index__q",
            lambda i, y, m, v: f"61111;JAHR;{y};{('Nord', 'Süd')[i]};MONAT;MONAT{m:02};{GERMAN[m]};{comma(v)};e",
        ),
        {"Nord": A, "Süd": B},
    ),
    "Destatis, across": (
        f"GENESIS-Tabelle: 00000-0002\nAbsatz;;\n;{across(';', lambda y, m: str(y) * (m == 1))}\n"
        f";{across(';', lambda y, m: GERMAN[m])}\nDrachen;{figures(';', A, comma)}\nHüte;{figures(';', B, comma)}\n"
        "__________\n(C)opyright Amt, 2021\nStand: 04.02.2021 / 10:11:12",
        {"Drachen": A, "Hüte": B},
    ),
    "Destatis, quarters": (
        down(";;Drachen;Hüte", lambda y, q, a, b: f"{y};{q}. Quartal;{comma(a)};{comma(b)}", QUARTERLY),
        {"Drachen": QA, "Hüte": QB},
    ),
    "Bundesbank": (
        down(
            '"";BBK.K;BBK.K_FLAGS\n"";Drachen / Deutschland;\nEinheit;2015=100;\nDimension;Eins;\n'
            "Stand vom;04.02.2021 08:00:00 Uhr;",
            lambda y, m, a, _: f"{y}-{m:02};{comma(a)};{'Vorläufiger Wert' * (y > 2018)}",
            notes='2020-01;.;Kein Wert vorhanden\n"";Bemerkung: erfunden.',
        ),
        {"BBK.K": A},
    ),
    "INSEE": (
        down(
            '"Libellé";"Cerfs-volants";"Codes";"Chapeaux";"Codes"\n"idBank";"001";"";"002";""\n'
            '"Dernière mise à jour";"04/02/2021 08:45";"";"04/02/2021 08:45";""\n"Période";"";"";"";""',
            lambda y, q, a, b: f'"{y}-T{q}";"{a}";"A";"{b}";"P"',
            QUARTERLY,
        ),
        {"Cerfs-volants": QA, "Chapeaux": QB},
    ),
    "French months": (down("Mois;Ventes", lambda y, m, a, _: f"{FRENCH[m]}-{y % 100};{comma(a)}"), {"Ventes": A}),
    "INE, across, with measures above": (
        "Índices\nUnidades: índice\n"
        f";Índice{';' * len(QA)}Variación\n;{across(';', lambda y, q: f'{y}T{q}', QA)};"
        f"{across(';', lambda y, q: f'{y}T{q}', QA)};\n"
        f"Nacional;{figures(';', QA, comma)};{figures(';', QB, comma)};\nNotas:\nFuente: inventada",
        {"Índice Nacional": QA, "Variación Nacional": QB},
    ),
    "Istat": (
        long(
            '"ITTER107"|"Territorio"|"TIME"|"Seleziona periodo"|"Value"|"Flag Codes"|"Flags"',
            lambda i, y, m, v: (
                f'"IT{i}"|"{("Nord", "Sud")[i]}"|"{y}-{m:02}"|"{ITALIAN[m]}-{y}"|{v}|'
                + ("p|provvisorio" if y > 2018 else "|")
            ),
        ),
        {"IT0 Nord": A, "IT1 Sud": B},
    ),
    "IBGE, across": (
        '"Tabela 0 - Redes"\n"Variável - Índice"\n"Brasil";"Mês"\n'
        f'"Brasil";{across(";", lambda y, m: f"{PORTUGUESE[m]} {y}")}\n"Brasil";{figures(";", A, comma)}\n'
        '"Fonte: inventada"\n"Legenda"\n"-";"Zero absoluto"\n"X";"Valor inibido"',
        {"Brasil": A},
    ),
    "IBGE, quarters": (
        down("Trimestre;Redes", lambda y, q, a, _: f"{q}º trimestre {y};{comma(a)}", QUARTERLY),
        {"Redes": QA},
    ),
    "CBS, open data": (
        long(
            '"ID";"Branches";"Perioden";"Omzet_1"',
            lambda i, y, m, v: (
                f'{i * 1000 + (y - 2016) * 20 + m};"{300 + i}";"{y}MM{m:02}";"   {v}"'
                + f'\n{i * 1000 + (y - 2016) * 20 + 13};"{300 + i}";"{y}KW04";1.5\n'
                f'{i * 1000 + (y - 2016) * 20 + 14};"{300 + i}";"{y}JJ00";2.5' * (m == 12)
            ),
        ),
        {"300": A, "301": B},
    ),
    "CBS, StatLine": (
        down(
            '"Perioden";"Omzet"',
            lambda y, m, a, _: (
                f'"{y} {DUTCH[m]}{"*" * (y > 2018)}";"{comma(a)}"' + f'\n"{y} {m // 3}e kwartaal";"1,5"' * (m % 3 == 0)
            ),
            notes='"Bron: verzonnen"',
        ),
        {"Omzet": A},
    ),
    "PX-Web, with contents in the headings": (
        f'"Drakar efter region"\n\n"region",{across(",", lambda y, q: f"Antal {y}K{q}", QA)},'
        f'{across(",", lambda y, q: f"Pris {y}K{q}", QA)}\n"00 Riket",{figures(",", QA)},{figures(",", QB)}',
        {"Antal 00 Riket": QA, "Pris 00 Riket": QB},
    ),
    "PX-Web, names written once": (
        long(
            '"region";"månad";"Antal"',
            lambda i, y, m, v: f'"{("Norr", "Syd")[i] * ((y, m) == (2016, 1))}";"{y}M{m:02}";{v}',
        ),
        {"Norr": A, "Syd": B},
    ),
    "PX-Web, months down and years across": (
        "region;month;2016;2017;2018;2019\n"
        + "".join(
            f"{name * (m == 1)};{MONTH[m]};{';'.join(map(str, each.values[m - 1 :: 12]))}\n"
            for name, each in (("North", A), ("South", B))
            for m in range(1, 13)
        ),
        {"North": A, "South": B},
    ),
    "a grid for each region": (
        "region,year,Q1,Q2,Q3,Q4,Total\n"
        + "".join(
            f"{name},{y},{','.join(map(str, in_year(each, y)))},9.5\n"
            for name, each in (("North", QA), ("South", QB))
            for y in YEARS
        ),
        {"North": QA, "South": QB},
    ),
    "a table under each name": (
        "date,sales\nNorth\n"
        + "".join(f"{y}-{m:02},{v}\n" for y, m, v in rows_of(A))
        + "South\n"
        + "".join(f"{y}-{m:02},{v}\n" for y, m, v in rows_of(B)),
        {"North": A, "South": B},
    ),
    "the year on a line of its own": (
        down("Period,Kites", lambda y, m, a, _: f"{y},\n" * (m == 1) + f"{MON[m]}.,{a}"),
        {"Kites": A},
    ),
    "the year with January only": (
        down("Period,Kites", lambda y, m, a, _: f"{y} " * (m == 1) + f"{MON[m]},{a}"),
        {"Kites": A},
    ),
    "Roman months": (down("Rok;Miesiąc;Latawce", lambda y, m, a, _: f"{y};{ROMAN[m]};{comma(a)}"), {"Latawce": A}),
    "R, write.table": (
        down('"date" "kite sales"', lambda y, m, a, _: f'"{(y - 2016) * 12 + m}" {y}-{m:02}-01 {a}'),
        {"kite sales": A},
    ),
    "R, write.csv2 of a ts": (
        down(
            '"";"time";"x"', lambda y, q, a, _: f'"{(y - 2016) * 4 + q}";{comma(y + (q - 1) / 4)};{comma(a)}', QUARTERLY
        ),
        {"x": QA},
    ),
    "R, write.zoo": (down('"Index" "a" "b"', lambda y, m, a, b: f'"{MON[m]} {y}" {a} {b}'), {"a": A, "b": B}),
    "R, dates made into names": (
        f'"",{across(",", lambda y, m: f"X{y}.{m:02}")}\n"a",{figures(",", A)}\n"b",{figures(",", B)}',
        {"a": A, "b": B},
    ),
    "Stata": (
        down("t,year,month,sales", lambda y, m, a, _: f"{y}m{m},{y},{m},{a}", notes="2020m1,2020,1,."),
        {"sales": A},
    ),
    "gretl": (down("obs a b", lambda y, q, a, b: f"{y}:{q} {a} {b}", QUARTERLY), {"a": QA, "b": QB}),
    "gretl, monthly": (down("obs,a", lambda y, m, a, _: f"'{y}:{m:02},{a}"), {"a": A}),
    "EViews": (down("_date_\tA\tB\n\t\t", lambda y, m, a, b: f"{y}M{m:02}\t{a}\t{b}"), {"A": A, "B": B}),
    "pandas, with its index": (
        long(
            ",name,ds,y",
            lambda i, y, m, v: f"{i * 100 + (y - 2016) * 12 + m},{'ab'[i]},{y}-{m:02}-01 00:00:00+00:00,{v}",
        ),
        {"a": A, "b": B},
    ),
    "pandas, with two levels": (
        down("region,North,North\nitem,kites,hats\ndate,,", lambda y, m, a, b: f"{y}-{m:02},{a},{b}"),
        {"kites": A, "hats": B},
    ),
    "year, month and day": (
        down("year,month,day,sales", lambda y, m, a, _: f"{y},{m},{last_day(y, m).day},{a}"),
        {"sales": A},
    ),
    "Excel's hint of the delimiter": (down("sep=;\ndate;a", lambda y, m, a, _: f"01.{m:02}.{y};{comma(a)}"), {"a": A}),
}


@pytest.mark.parametrize("source", TEXTS)
def test_text_files(source):
    text, expected = TEXTS[source]
    assert contents(read(text).series) == contents(expected)


def first_day(year, month):
    return datetime.datetime(year, month, 1)


WORKBOOKS = {
    "ABS": (
        {
            "Index": [
                ["Time Series Workbook"],
                ["Description", "Series ID", "Series Start", "Series End", "No. Obs."],
                *([f"Item {i}", f"A{i}X", first_day(2016, 1 + i), first_day(2019, 12), 48 - i] for i in range(10)),
            ],
            "Data1": [
                [None, "Kites ;", "Hats ;"],
                ["Unit", "$ Millions", "$ Millions"],
                ["Collection Month", 3, 3],
                ["Series Start", first_day(2016, 3), first_day(2016, 3)],
                ["No. Obs", 16, 16],
                ["Series ID", "A1X", "A2X"],
                *([first_day(y, 3 * q), a, b] for y, q, a, b in rows_of(QA, QB)),
            ],
        },
        [],
        {"A1X": QA, "A2X": QB},
    ),
    "Eurostat, dates merged over value and flag": (
        {
            "Sheet 1": [
                ["Last updated:", "15/01/2021 11:00"],
                ["TIME", *(cell for y, q, _ in rows_of(QA) for cell in (f"{y}-Q{q}", None))],
                ["GEO (Labels)"],
                ["North", *(cell for value in QA.values for cell in (value, "p"))],
                ["South", *(cell for value in QB.values for cell in (value, None))],
            ]
        },
        [(2, column, 2, column + 1) for column in range(2, 2 * len(QA) + 2, 2)],
        {"North": QA, "South": QB},
    ),
    "years merged over their quarters": (
        {
            "GDP": [
                ["Table 1"],
                ["Line", "Item", *(y if q == 1 else None for y, q, _ in rows_of(QA))],
                [None, None, *(ROMAN[q] for _, q, _ in rows_of(QA))],
                [1, "Kites", *QA.values],
                [2, "Hats", *QB.values],
            ]
        },
        [(1, 1, 1, 18), *((2, column, 2, column + 3) for column in range(3, 19, 4))],
        {"1 Kites": QA, "2 Hats": QB},
    ),
    "years merged beside their months": (
        {
            "Data": [
                ["Sales in 2016 to 2019"],
                ["Year", "Month", "Kites"],
                *([y if m == 1 else None, m, a] for y, m, a in rows_of(A)),
            ]
        },
        [(1, 1, 1, 3), *((row, 1, row + 11, 1) for row in range(3, 50, 12))],
        {"Kites": A},
    ),
    "October as the number 2016.1": (
        {"Data": [["Date", "P"], *([float(f"{y}.{m:02}"), a] for y, m, a in rows_of(A))]},
        [],
        {"P": A},
    ),
    "dates as counts of days": (
        {"Data": [["Date", "P"], *([(first_day(y, m) - first_day(1900, 1)).days + 2, a] for y, m, a in rows_of(A))]},
        [],
        {"P": A},
    ),
}


@pytest.mark.parametrize("source", WORKBOOKS)
def test_workbooks(source):
    sheets, merged, expected = WORKBOOKS[source]
    book = workbook(sheets)
    for top, left, bottom, right in merged:
        book.worksheets[-1].merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)
    book.save("data.xlsx")
    assert contents(read(Path("data.xlsx")).series) == contents(expected)
