from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runcards.engine.addresses import Address, SiteIndex, SiteMatch, parse_address
from runcards.engine.document import Site

SITES = {
    "Grimes": "1801 S 13 th St",
    "Jones": "2926 S 1 st St",
    "Darr": "6505 S Mt. Hebron Rd",
    "Evening Star": "9649 W Pleasant Grove Rd",
    "Old Wire": "3001 S Old Wire Rd",
    "Westside": "2200 W Oak St",
    "Pre-K": "2710 N Woods Ln – Little Flock",
    "Mercy": "2710 S Rife Medical Lane",
    "Hunt Building": "3333 S Pinnacle Hills Parkway",
    "Hunt Tower": "5100 W JB Hunt Dr",
    "Pointe": "5414 W Pinnacle Pointe Dr",
    "Tower 901": "901 N 47 th St",
    "Tower 903": "903 N 47th St",
    "Apple Blossom": "2501 N 22 nd St",
    "Innisfree": "300 S Innisfree Circle",
    "Grace Hill": "901 N Dixieland Rd",
    "Depot": "40 West St",
    "Armory": "50 E St",
    "Airport": "700 Highway 264",
    "Chapel": "60 Saint Marys Ave NW, Fort Smith, AR 72901",
    "North Mill": "10 N Mill St",
    "South Mill": "10 S Mill St",
    "Northgate": "80 Northgate Rd",
    "Theatre": "90 Broadway",
    "Junction": "W Walnut St & N 8th St",
    "Dam": "Lake Atalanta Dam",
}


def index_of(addresses, city="Rogers", state="AR"):
    return SiteIndex([Site(name=name, address=address) for name, address in addresses.items()], city=city, state=state)


INDEX = index_of(SITES)


def names(match):
    return [site.name for site in match.sites]


def assert_exact(text, name, index=INDEX):
    match = index.match(text)
    assert (names(match), match.warnings) == ([name], ()), text


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("1801 South Thirteenth Street, Rogers, Ark. 72758-1234", "1801|S|13|ST||ROGERS|AR|72758"),
        ("2710 N Woods Ln Little Flock", "2710|N|WOODS|LN||LITTLE FLOCK||"),
        ("40 West St", "40||WEST|ST||||"),
        ("40 N E St", "40|N|E|ST||||"),
        ("5 Circle Dr", "5||CIRCLE|DR||||"),
        ("5 Main St St Louis MO", "5||MAIN|ST||ST LOUIS|MO|"),
        ("5 Main St Hartford CT", "5||MAIN|ST||HARTFORD|CT|"),
        ("5 Main St West Fork", "5||MAIN|ST||WEST FORK||"),
        ("5 Main St N.E.", "5||MAIN|ST|NE|||"),
        ("5 Main St, Miami, FL 33101", "5||MAIN|ST||MIAMI|FL|33101"),
        ("700 Hwy 264 E Lowell", "700||HIGHWAY 264||E|LOWELL||"),
        ("12½ Elm St", "12 1/2||ELM|ST||||"),
        ("12-b Elm St", "12B||ELM|ST||||"),
        ("12345 31 St", "12345||31|ST||||"),
        ("5 W 21 St Rogers AR", "5|W|21|ST||ROGERS|AR|"),
        ("5 W 23 Rd Rogers", "5|W|23|RD||ROGERS||"),
        ("5 W 23 rd St", "5|W|23|ST||||"),
    ],
)
def test_an_address_is_read_into_its_parts(text, parts):
    assert parse_address(text) == Address(*parts.split("|"))


@pytest.mark.parametrize("text", ["", " , ", "1801", "Main St", "13th St", "Hwy 71 & Elm St", "Suite 4", "9" * 9999])
def test_text_with_no_house_number_and_street_is_no_address(text):
    assert parse_address(text) is None


STREETS = {
    "Grimes": ("1801", "S|South", "13th|13 th|Thirteenth|13", "St|Street"),
    "Jones": ("2926", "S|South", "1st|1 st|First|1", "St|Street"),
    "Tower 901": ("901", "N|North", "47th|Forty-Seventh|forty seventh", "St|Street"),
    "Apple Blossom": ("2501", "N|North", "22nd|22 nd|Twenty Second", "St|Street"),
    "Darr": ("6505", "S|South", "Mt Hebron|Mt.Hebron|Mount Hebron", "Rd|Road"),
    "Hunt Tower": ("5100", "W|West", "JB Hunt|J.B. Hunt|J B Hunt", "Dr|Drive"),
    "Hunt Building": ("3333", "S|South", "Pinnacle Hills|Pinnacle Hls", "Pkwy|Parkway"),
    "Evening Star": ("9649", "W|West", "Pleasant Grove", "Rd|Road"),
    "Pointe": ("5414", "W|West", "Pinnacle Pointe", "Dr|Drive"),
    "Innisfree": ("300", "S|South", "Innisfree", "Cir|Circle"),
    "Old Wire": ("3001", "S|South", "Old Wire", "Rd|Road"),
}
UNITS = ["", " Suite 200", ", Apt. #4-B", " #12", " 3rd Floor", " Bldg C Rm 5"]
ENDINGS = ["", " Rogers", " Rogers AR", ", Rogers, Arkansas 72758-1234, U.S.A.", " – Rogers", " 72758"]


@pytest.mark.parametrize("name", STREETS)
def test_every_spelling_of_a_site_matches_with_no_warning(name):
    for parts in product(*(part.split("|") for part in STREETS[name])):
        plain = " ".join(parts)
        for text in (plain.upper(), plain.lower(), "\u00a0 ".join(parts), ". ".join(parts)):
            assert parse_address(text).key == parse_address(SITES[name]).key, text
        for unit, ending in product(UNITS, ENDINGS):
            assert_exact(plain + unit + ending, name)


@pytest.mark.parametrize("name", STREETS)
def test_a_left_out_directional_or_suffix_matches_with_a_warning(name):
    number, directional, streets, suffix = (part.split("|") for part in STREETS[name])
    for street, ending in product(set(streets) - {"1 st"}, ENDINGS):
        for part, text in [("directional", f"{street} {suffix[0]}"), ("suffix", f"{directional[0]} {street}")]:
            match = INDEX.match(f"{number[0]} {text}{ending}")
            assert names(match) == [name], text + ending
            assert f"leaves out the {part}" in match.warnings[0]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *((address, name) for name, address in SITES.items()),
        ("Mercy Medical Center, 2710 S Rife Medical Ln", "Mercy"),
        ("JB Hunt Building 3333 S Pinnacle Hills Pkwy", "Hunt Building"),
        ("Motel 6, 1801 S 13th St", "Grimes"),
        ("Suite 200, 1801 S 13th St", "Grimes"),
        ("2nd Floor 1801 S 13th St", "Grimes"),
        ("1801 Apt 4 S 13th St", "Grimes"),
        ("1801 S 13th St, Main Building, Rogers", "Grimes"),
        ("1801 S 13th St Rear", "Grimes"),
        ("1801 S 13th St No. 5", "Grimes"),
        ("1801 S 13th St Ste. AB", "Grimes"),
        ("1801 S 13th St Suite 100 & 101", "Grimes"),
        ("1801 S 13th St Rogers AR 72758 Suite 4", "Grimes"),
        ("1801 S13th St Rogers AR72758", "Grimes"),
        ("１８０１ S 13th\u200b St", "Grimes"),
        ("2710 N Woods Ln Little Flock", "Pre-K"),
        ("2710 North Woods Lane, Little Flock, AR 72756", "Pre-K"),
        ("700 Hwy 264 Rogers AR", "Airport"),
        ("60 St. Mary's Avenue Northwest Ft Smith", "Chapel"),
        ("90 Broadway Rogers", "Theatre"),
        ("West Walnut Street and North Eighth Street, Rogers, AR", "Junction"),
        ("lake  atalanta dam.", "Dam"),
    ],
)
def test_an_exact_match_has_no_warning(text, name):
    assert_exact(text, name)


@pytest.mark.parametrize(
    ("text", "name", "part"),
    [
        ("1801 N 13th St", "Grimes", "directional"),
        ("1801 SW 13th St", "Grimes", "directional"),
        ("1801 13th St S", "Grimes", "directional"),
        ("1801 S 13th Rd", "Grimes", "suffix"),
        ("1801 S 13th St, Lowell", "Grimes", "city"),
        ("1801 S 13th St Siloam Springs AR", "Grimes", "city"),
        ("1801 S 13th St, Rogers, MN", "Grimes", "state"),
        ("2710 N Woods Ln Rogers", "Pre-K", "city"),
        ("60 St Marys Ave NW, Fort Smith 72903", "Chapel", "ZIP"),
        *(
            (f"{number} S 13th St", "Grimes", "house number")
            for number in ["1801A", "1801-A", "1801 A", "1801 1/2", "1802", "1803", "1810", "8101"]
        ),
        ("1801 S 31st St", "Grimes", "street name"),
        ("901 N Dixeland Rd", "Grace Hill", "street name"),
        ("3333 S Pinacle Hill Pkwy", "Hunt Building", "street name"),
        ("700 County Road 264", "Airport", "street name"),
    ],
)
def test_a_near_miss_never_matches_and_names_the_site_and_the_part(text, name, part):
    match = INDEX.match(text)
    assert match.sites == ()
    (warning,) = match.warnings
    assert name in warning
    assert f"the {part} differs" in warning


@pytest.mark.parametrize(
    "text",
    [
        *("", "77 Orchard Way", "1850 S 13th St", "1801 S 14th St", "1802 N 13th St", "S 13th St", "Lake Atalanta"),
        *("2200 W Oak Tree Ln", "2200 W Oak Hill Rd", "40 West Elm St", "50 East St", "700 Highway 265"),
        "Apt 1801, S 13th St",
    ],
)
def test_an_address_that_is_simply_no_site_has_no_warning(text):
    assert INDEX.match(text) == SiteMatch()


@pytest.mark.parametrize("text", ["80 N Gate Rd", "300 S Innisfree Circle Dr", "2200 W Oak St Ext", "3333 S Pinnacle"])
def test_a_street_that_shares_words_with_a_sites_street_does_not_match(text):
    assert INDEX.match(text).sites == ()


def test_when_several_sites_fit_none_matches_and_the_warning_names_them():
    match = INDEX.match("10 Mill St")
    assert match.sites == ()
    assert "North Mill (10 N Mill St) or South Mill (10 S Mill St)" in match.warnings[0]


@pytest.mark.parametrize(
    ("text", "name", "gap"),
    [("2710 N Woods Ln", "Pre-K", "leaves out the city (LITTLE FLOCK)"), ("90 Broadway St", "Theatre", "no suffix")],
)
def test_a_part_that_only_one_side_gives_is_named_in_a_warning(text, name, gap):
    match = INDEX.match(text)
    assert names(match) == [name]
    assert gap in match.warnings[0]


def test_an_address_with_no_city_is_in_the_departments_own():
    index = index_of({"Away": "5 Elm St, Lowell", "Home": "5 Elm St"})
    assert_exact("5 Elm St", "Home", index)
    assert_exact("5 Elm St Lowell", "Away", index)


def test_a_direction_in_a_citys_name_makes_it_another_city():
    assert index_of({"Mill": "5 N Elm St"}, city="Little Rock").match("5 Elm St North Little Rock").sites == ()


def test_a_department_with_no_city_takes_any_city_but_not_another_street():
    index = index_of({"Westside": "2200 W Oak St"}, city="", state="")
    assert_exact("2200 W Oak St, Rogers, AR", "Westside", index)
    assert index.match("2200 W Oak Tree Ln").sites == index.match("2200 W Oak Rd").sites == ()


def test_rows_that_share_an_address_match_together_and_are_duplicates():
    index = index_of({"A": "901 N 47 th St", "B": "903 N 47th St", "C": "901 North 47th Street, Rogers AR 72756"})
    assert names(index.match("901 N 47th St")) == ["A", "C"]
    assert [[site.name for site in group] for group in index.duplicates()] == [["A", "C"]]


def test_rows_with_different_zips_are_different_addresses():
    index = index_of({"A": "5 Elm St 72756", "B": "5 Elm St 72758"})
    assert_exact("5 Elm St 72758", "B", index)
    assert index.match("5 Elm St").sites == index.duplicates() == ()


def test_overlong_text_is_refused_with_a_warning():
    match = INDEX.match("1801 S 13th St" + " " * 1000 + "Lowell")
    assert match.sites == ()
    assert "500 characters" in match.warnings[0]


PIECES = "1 13 0 1801 1/2 ½ ٣ 72758 th st St Rd N W West Hwy County Suite Floor Building # , - & A AR US Oak First"
TEXT = st.text(max_size=80) | st.lists(st.sampled_from(PIECES.split()), max_size=10).map(" ".join)


@given(TEXT)
def test_any_text_matches_at_most_one_address(text):
    assert len(INDEX.match(text).sites) <= 1


@given(TEXT)
def test_any_site_with_an_address_matches_its_own_text(text):
    index = index_of({"Site": text})
    if parse_address(text):
        assert_exact(text, "Site", index)
