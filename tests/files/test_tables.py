"""Text tables in the forms that people and programs save them in."""

import pytest

from ferrers import InputError

BIRDS = "Oak wood Älv Fen|wren owl tit|101 011 110"
CLEAN = "site,wren,owl,tit\nOak wood,1,0,1\nÄlv,0,1,1\nFen,1,1,0\n"


def cells(one, zero):
    return CLEAN.replace("1", one).replace("0", zero)


SAME = {
    "clean": CLEAN,
    "blank corner": CLEAN[4:],
    "short header": CLEAN[5:],
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": CLEAN.replace(",", "  ").replace("Oak wood", '"Oak wood"'),
    "blank after separator": CLEAN.replace(",", ", "),
    "all quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN[:-1],
    "empty lines": "\n" + CLEAN.replace("\n", "\n  \n\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n") + ",,,,,\n,,,,,\n",
    "trailing separators below the header": CLEAN.replace("1\n", "1,\n").replace("0\n", "0,\n"),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "decomposed accent": CLEAN.replace("Ä", "A\u0308"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Birds of 2024\n" + CLEAN,
    "title with commas": "Birds, by site\n\n" + CLEAN,
    "title with commas above semicolons": "Birds, by site\n" + CLEAN.replace(",", ";"),
    "padded title": "Birds,,,\n,,,\n" + CLEAN,
    "export details": "Exported,2024-01-05\nUser,ann\n\n" + CLEAN,
    "comments": "# made by hand\n# in May\n" + CLEAN,
    "size line": "3 3\n" + CLEAN,
    "footnote": CLEAN + "\nSource: our survey\n",
    "totals": CLEAN + "Total,2,2,2\n",
    "markdown": ("|" + CLEAN.replace(",", "|").replace("\n", "|\n|")[:-1]).replace(
        "\n", "\n|---|---|---|---|\n", 1
    ),
    "counts": cells("27", "0"),
    "floats": cells("1.5", "0.0").replace("1.5", "1.5e+00"),
    "decimal commas": CLEAN.replace(",", ";").replace("1", "2,5"),
    "x and blank": cells("x", ""),
    "x and nothing after the last": cells("X", "").replace(",\n", "\n"),
    "x and dot": cells("X", "."),
    "one and blank": cells("1", ""),
    "true and false": cells("TRUE", "False"),
    "yes and no": cells("Yes", "no"),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_matrix(read, spelled, form):
    assert spelled(read(SAME[form])) == BIRDS


LAYOUTS = [
    ("1,0,1\n0,1,1\n", "||101 011"),
    ("0,1\n1,0\n", "||01 10"),
    ("1,1\n0,1\n1,0\n", "||11 01 10"),
    ("0 1\n0 1\n", "||01 01"),
    ("1", "||1"),
    ("1,0,1", "||101"),
    ("0\n1\n1\n", "||0 1 1"),
    ("0,0\n0,0\n", "||00 00"),
    ("2,0\n0,3\n", "||10 01"),
    ("3,0,7\n0,2,0\n5,5,0\n", "||101 010 110"),
    ("a,b\n1,0\n0,1\n", "|a b|10 01"),
    ("a,b\n0,1\n1,1\n", "|a b|01 11"),
    ("a,b,c\n1,0,1\n", "|a b c|101"),
    ("a\n1\n0\n", "|a|1 0"),
    ("x,y\n1,0\n1,1\n", "|x y|10 11"),
    ("a,b,c\n3,0,1\n0,7,2\n5,0,0\n", "|a b c|101 011 100"),
    ("p,1,0\nq,0,1\n", "p q||10 01"),
    ("p,0,1\nq,1,1\n", "p q||01 11"),
    ("island,1,0\nmainland,0,1\n", "island mainland||10 01"),
    ('"a","b"\n"1",0\n"0",1\n"1",1\n', "|a b|10 01 11"),
    (",x,y\nx,x,\ny,,x\n", "x y|x y|10 01"),
    ("Title,,\nsite,1,2\np,1,0\nq,0,1\n", "p q|1 2|10 01"),
    ("1 0\n0 1\n# the end\n", "||10 01"),
    ("x\t\n\t\n", "||10 00"),
    ("p,1\nq,0\n", "p q||1 0"),
    ("p,1,0,1\n", "p||101"),
    ("x,1,0\ny,0,1\nz,1,1\n", "x y z||10 01 11"),
    ("p,3,0,12\nq,0,1,1\n", "p q||101 011"),
    ("p,,\nq,x,\n", "p q||00 10"),
    (",a\np,1\n", "p|a|1"),
    (",0,1\n0,1,0\n1,0,1\n", "0 1|0 1|10 01"),
    (",0\n0,1\n", "0|0|1"),
    (",0,1,2\n0,1,0,1\n", "0|0 1 2|101"),
    (",0,1\n7,1,0\n3,0,1\n", "7 3|0 1|10 01"),
    (",a,b\n1,1,0\n0,0,1\n", "1 0|a b|10 01"),
    ("0,1,2\n1,0,1\n0,0,1\n", "|0 1 2|101 001"),
    ("0,1,0\n1,0,1\n2,1,1\n3,0,0\n", "0 1 2 3||10 01 11 00"),
    ('"","1","2"\n"1",0,1\n"2",1,1\n', "1 2|1 2|01 11"),
    ('"V1" "V2"\n"1" 0 1\n"2" 1 1\n', "1 2|V1 V2|01 11"),
    ('"1" "2"\n"1" 0 1\n"2" 1 1\n', "1 2|1 2|01 11"),
    ('"V1"\n"1" 0\n"2" 1\n', "1 2|V1|0 1"),
    ('"V1" "V2"\n"1" 0 1\n', "1|V1 V2|01"),
    ("V1 V2\n1 0 1\n2 1 1\n", "1 2|V1 V2|01 11"),
    ("     a b\n[1,] 0 1\n[2,] 1 1\n", "[1,] [2,]|a b|01 11"),
    ("id,a,b\n1,0,1\n2,1,1\n", "1 2|a b|01 11"),
    ("id,a,b\n0,0,1\n1,1,1\n", "0 1|a b|01 11"),
    ("Plot,a,b\n17,0,4\n5,9,1\n", "17 5|a b|01 11"),
    ("tomb,a,b\n1,0,1\n2,1,1\n3,0,0\n", "1 2 3|a b|01 11 00"),
    ("tomb,a,b\n101,0,1\n305,1,1\n207,0,0\n", "101 305 207|a b|01 11 00"),
    ("tomb,a,b\n4,0,1\n4b,1,1\n9,0,0\n", "4 4b 9|a b|01 11 00"),
    ("tomb,a\n001,0\n002,1\n", "001 002|a|0 1"),
    ("site,2001,2002\np,3,0\nq,0,1\n", "p q|2001 2002|10 01"),
    ("bird,2001,2002\np,1,0\nq,0,1\n", "p q|2001 2002|10 01"),
    ("id,1,2,3\n1,0,1,1\n2,1,0,0\n", "1 2|1 2 3|011 100"),
    ("x,,x\n,x,\n,,\n", "||101 010 000"),
    (",x,x\nx,,x\n", "||011 101"),
    (",1,1\n1,,1\n", "||011 101"),
    ("101\n011\n", "||101 011"),
    ("11\n10\n", "||11 10"),
    ("X.X\n.X?\n", "||101 01?"),
    ("2 3\n101\n011\n", "||101 011"),
    ("My data\n101\n011\n", "||101 011"),
    ("wren 0110\nowl 1100\n", "wren owl||0110 1100"),
    ("2 3\n1 0 1\n0 1 1\n", "||101 011"),
    ("2,3\n1,0,1\n0,1,1\n", "||101 011"),
    ("3 2\n1 0\n0 1\n1 1\n", "||10 01 11"),
    ("1 0 1 *\n0 1 1\n", "||101 011"),
    ("Some birds seen\n1 0\n0 1\n", "||10 01"),
    ("Birds\n1,0,1\n0,1,1\n", "||101 011"),
    ("Birds\n1,0\n0,1\n", "||10 01"),
    ("Birds,,\n1,0,1\n0,1,1\n", "||101 011"),
    ("NA,1\n0,?\n", "||?1 0?"),
    (",a,b\nNA,1,\nq,0,nan\nr,1,1\n", "NA q r|a b|1? 0? 11"),
    (',"a,b","c""d"\n"p\nq",1,0\n', 'p\nq|a,b c"d|10'),
    ("#OTU ID\ts1\ts2\nk__A;p__B\t3\t0\nk__A;p__C\t0\t1\n", "k__A;p__B k__A;p__C|s1 s2|10 01"),
    (",s;1,s;2\nA;B,3,0\nA;C,0,1\n", "A;B A;C|s;1 s;2|10 01"),
    (',a,b\n5" pot,1,0\n6" pot,0,1\n', '5" pot 6" pot|a b|10 01'),
    ("a,b,plot\n1,0,1\n0,1,2\n1,1,3\n", "|a b|10 01 11"),
    (",a,b,Sum\np,1,1,2\nq,0,1,1\n", "p q|a b|11 01"),
]


@pytest.mark.parametrize(("text", "expected"), LAYOUTS)
def test_labels_are_told_from_data(read, spelled, text, expected):
    assert spelled(read(text, "table.csv")) == expected


FAULTS = [
    ("", "empty"),
    (",,\n,,\n", "blank"),
    ("a,b,c\n", "no rows follow"),
    (",1,2,3\n", "no rows follow"),
    ("1,0,1\n0,oops,1\n", "line 2, column 2 holds 'oops'"),
    ("1,oops,1\n0,1,1\n", "line 1, column 2 holds 'oops'"),
    ("oops,0,1\n0,1,1\n", "line 1, column 1 holds 'oops'"),
    ("oops,1\n0,1\n", "line 1, column 1 holds 'oops'"),
    ("1,oops\n0,1\n", "line 1, column 2 holds 'oops'"),
    ("1,0\noops,1\n", "line 2, column 1 holds 'oops'"),
    ("1,0\n0,oops\n", "line 2, column 2 holds 'oops'"),
    ("a,b\n1,0\n0,oops\n", "line 3, column 2 holds 'oops'"),
    (",a,b\np,oops,0\nq,0,1\n", "line 2, column 2 holds 'oops'"),
    (",a,b\np,oops,0\n", "line 2, column 2 holds 'oops'"),
    (",a\np,oops\nq,1\n", "line 2, column 2 holds 'oops'"),
    ("P,A,P\nA,A,P\nP,P,A\n", "not a number"),
    ("site,a,b\n,-,-\np,1,0\n", "line 2 has no row label"),
    ("site,a,b\n-,-,-\np,1,0\nq,1,1\n", "line 2, column 2 .* whole row"),
    ('a,"b\n' * 50, "line 1: a quote is opened"),
    ("1,0,1\n1\n0\n", "ragged rows: line 1"),
    ("1,0\n0,inf\n", "line 2, column 2"),
    ("1,0\n0,#DIV/0!\n", "line 2, column 2"),
    ("101\n0a1\n110\n", "line 2, column 2 holds 'a'"),
    ("1a1\n011\n110\n", "line 1, column 2 holds 'a'"),
    ("1,0\n0,-9\n", "line 2, column 2 .* negative.*--threshold"),
    ("1,0,1\n0,1\n1,1,1\n", "ragged rows: line 2 has 2 cells"),
    ("1,0,1\n0,1\n", "ragged rows: line 2"),
    ("1,0\n0,1,1\n1,1,1\n", "ragged rows: line 1"),
    ("1,1\n0,1,1\n", "ragged rows"),
    ("1\n0,1\n1,1\n", "ragged rows: line 1"),
    ("1 0 1\n0 1\n", "ragged rows: line 2"),
    ("101\n01\n110\n", "ragged rows: line 2"),
    ("1,0,1,\n0,1,1,1,\n", "ragged rows"),
    ("a,b\n1,0,1\n0,1,1\n1,1,0\n", "ragged rows: line 1"),
    ("a b\n1 0 1\n0 1 1\n1 1 0\n", "ragged rows: line 1"),
    (",a,b\np,1,0,1\nq,0,1\n", "ragged rows: line 2"),
    (",a,b\np,1\nq,0,1\n", "ragged rows: line 2"),
    (",a,b\np,1,0\nq\n", "ragged rows: line 3"),
    ("p,1\nq,0,1\nr,1,1\n", "ragged rows: line 1"),
    ("5 3\n1 0 1\n0 1 1\n", "declares 5 rows and 3 columns"),
    ("900000 900000\n1 0 1\n", "size limit"),
    (',a,b\n"p,1,0\nq,0,1\n', "line 2: a quote is opened"),
    (",a,,c\np,1,1,0\n", "column 3 has values but no name"),
    (",a,b,notes\np,1,0,\nq,0,1,seen twice\n", "'notes' holds notes.*--columns"),
    (",family,a,b\np,Paridae,1,0\nq,Strigidae,0,1\n", "'family' holds notes.*--columns"),
    ("site,a,b\nunit,kg,cm\np,1,0\nq,0,1\n", "line 2, column 2"),
    ("tomb,a,b\n17,0,1\n5,1,1\n23,0,0\n", "--row-labels or --no-row-labels"),
    ("1,2,3\n4,0,6\n0,8,0\n", "--header or --no-header"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or encrypted Excel"),
    (bytes(range(32)) * 9, "binary file"),
]


@pytest.mark.parametrize(("text", "message"), FAULTS)
def test_a_fault_is_named_and_never_reinterpreted(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "table.csv")


NOTED = "grave,depth,a,b,c,notes\n7,80,1,0,3,\n9,95,0,2,0,child\n"
OPTIONS = [
    ("1,2,3\n4,0,6\n", {"header": True, "row_labels": False}, "|1 2 3|101"),
    ("1,2,3\n4,0,6\n", {"header": False, "row_labels": True}, "1 4||11 01"),
    ("0,1,2\n1,0,1\n", {"header": False, "row_labels": False}, "||011 101"),
    (NOTED, {"columns": "3-5"}, "7 9|a b c|101 010"),
    (NOTED, {"columns": "a:c"}, "7 9|a b c|101 010"),
    (NOTED, {"columns": ["c", 3]}, "7 9|c a|11 00"),
    (NOTED, {"columns": "grave,a,b"}, "7 9|a b|10 01"),
    (NOTED, {"columns": "a-c", "row_labels": False}, "|a b c|101 010"),
    (NOTED, {"columns": "a-c", "threshold": 2, "transpose": True}, "a b c|7 9|00 00 10"),
    (NOTED, {"columns": "a:c", "rows": "3"}, "9|a b c|010"),
    (NOTED, {"columns": "a:c", "rows": ["9", "7"]}, "9 7|a b c|010 101"),
    (",3,1,2\np,1,0,0\n", {"columns": "02,2"}, "p|3 2|10"),
    ("1,0,1\n0,1,1\n", {"columns": "2-"}, "||01 11"),
    ("1,0,1\n0,1,1\n", {"columns": "1,3"}, "||11 01"),
    ("0.2,-0.9\n0.7,NA\n", {"threshold": 0.5}, "||00 1?"),
    ("a;b\n0,25;1 200,5\n", {"threshold": 0.5}, "|a b|01"),
    ("1,,0\n", {"blanks": "absent"}, "||100"),
    ("x,,x\n", {"blanks": "missing"}, "||1?1"),
    (",Żubr\np,1\n".encode("cp1250"), {"encoding": "cp1250"}, "p|Żubr|1"),
]


@pytest.mark.parametrize(("text", "options", "expected"), OPTIONS)
def test_options_settle_the_reading(read, spelled, text, options, expected):
    assert spelled(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "a,zebra"}, "'zebra' is neither"),
        ({"columns": "a,a"}, "twice"),
        ({"format": "cvs"}, "did you mean 'csv'"),
        ({"threshold": float("nan")}, "finite"),
        ({"threshold": 5}, "'1,234', which may be a decimal or thousands"),
        ({"header": 0}, "True, False or None"),
        ({"sheet": "one"}, "xlsx"),
        ({"encoding": "klingon"}, "not a text encoding"),
    ],
)
def test_a_bad_option_is_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read('a,b\n"1,234",0\n', **options)


PAIRS = [
    ("plant,bee,n\np,a,3\np,b,0\nq,b,NA\n", {}, "p q|a b|10 0?"),
    ("plant,bee,n\np,a,3\np,b,1\nq,a,1\nq,b,1\nr,b,1\nTotal,,7\n", {}, "p q r|a b|11 11 01"),
    ("p,a\np,b\nq,b\n", {"rows": "q"}, "q|a b|01"),
    ("p,a\np,b\nq,b\n", {}, "p q|a b|11 01"),
    ("site,species\np,a\nq,b\n", {}, "p q|a b|10 01"),
    ("site,species,count\n10,5,1\n10,2,4\n2,5,1\n", {}, "2 10|2 5|01 11"),
    ("p,2\np,1\nq,2\nq,3\n", {}, "p q|1 2 3|110 011"),
    ("p,a,1\np,a,2\nq,a,2\n", {"threshold": 2}, "p q|a|1 0"),
    ("a,x\na,y\nb,x\n", {}, "a b|x y|11 10"),
    ("a b 1\nb c 4\n", {}, "a b c|a b c|010 101 010"),
    ("row,col\n0,0\n0,2\n1,2\n", {}, "0 1|0 2|11 01"),
    ("a b\nb c\n", {}, "a b c|a b c|010 101 010"),
    ("a b\nb a\nb c\n", {}, "a b c|a b c|010 101 000"),
    ("source,target\n1,2\n2,3\n", {}, "1 2 3|1 2 3|010 101 010"),
    ("source,target\n1,2\n1,3\n", {}, "1|2 3|11"),
    (",site,species\n0,p,a\n1,p,b\n", {}, "p|a b|11"),
    ("1 2\n2 3\n", {"format": "digraph"}, "1 2 3|1 2 3|010 001 000"),
    ("1 2 ally\n2 3 foe\n", {"format": "digraph"}, "1 2 3|1 2 3|010 001 000"),
    ("1 2\n2 3\n", {"format": "long"}, "1 2|2 3|10 01"),
    ("# nodes 3\n0 1\n1 2\n", {"name": "a.edges"}, "0 1 2|0 1 2|010 101 010"),
    ("a b {}\nb c {}\n", {"name": "a.edgelist"}, "a b c|a b c|010 101 010"),
    ("day,who,what\n1,p,a\n2,q,b\n", {"format": "long", "columns": "who,what"}, "p q|a b|10 01"),
]


@pytest.mark.parametrize(("text", "options", "expected"), PAIRS)
def test_lists_of_pairs(read, spelled, text, options, expected):
    assert spelled(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n2 3\n3 1\n", "--format"),
        ("0,1\n0,2\n1,2\n2,3\n", "--format"),
        ("1,1,5\n1,2,3\n2,1,1\n3,2,2\n", "--format"),
        ("grave,find\np,a\np,b\n".replace("grave", "tomb"), "--header or --no-header"),
        ("site,species,n\np,a,1\np,b,lots\nq,a,2\n", "line 3, column 3"),
        ("site,species,n\np,a,1\np,,2\nq,a,2\n", "line 3, column 2 has no label"),
    ],
)
def test_a_doubtful_list_of_pairs_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
