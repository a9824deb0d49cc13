"""Each kind of address, as a site's and as a call's."""

import re

import pytest

from runcards.engine.addresses import SiteIndex, is_same_address, parse_address, parse_location
from runcards.engine.document import Site
from runcards.engine.warnings import code_of

CEDAR, LEEDS, BERLIN = ("Cedar", "AR"), ("Leeds", ""), ("Berlin", "")


def index_of(*addresses, home=CEDAR):
    sites = [Site(name=f"Site {number}", address=address) for number, address in enumerate(addresses, 1)]
    return SiteIndex(sites, city=home[0], state=home[1])


def outcome(index, text):
    match = index.match(text)
    return [site.address for site in match.sites], [code_of(warning) for warning in match.warnings]


def spellings(text):
    return [part.strip() for part in text.replace("\n", "|").split("|") if part.strip()]


# In each row, every spelling is the same place, those in the second list may be, and those in the third are not.
KINDS = [
    (
        CEDAR,
        """First Avenue & Oak Street | 1ST AVE/OAK ST | Oak St @ 1st Ave | oak st and 1st ave | Oak St at First Av
        OAK ST X 1ST AVE | Oak St \\ 1st Ave | Oak St + 1st Ave | corner of Oak St and 1st Ave | Oak St//1st Ave
        At the intersection of 1st Ave. & Oak St. | Oak St&1st Ave, Cedar, AR 72001 | Oak St/1 Ave Cedar AR
        NW corner of Oak St & 1st Ave | Shell, Oak St & 1st Ave | CALL BOX: OAK ST/1ST AVE | Oak St, at 1st Ave
        Oak St & 1st Ave (Cedar High School) | 1 Ave/Oak St | Oak St - 1st Ave | Oak St-1st Ave | 1ST AVE-OAK ST""",
        """Oak & 1st | 1st/Oak St | Oak and First Ave | W Oak St & 1st Ave | Oak St/1st Ave/Elm St | Oak & 1st Cedar
        Shell @ Oak St & 1st Ave""",
        """2ND AVE/OAK ST | 1st St & Oak Ave | Oak St & 1st St | Oak St & 1st Ave, Lowell | Oak St/1st Ave Lowell AR
        Oak St | Oak Hill St & 1st Ave | Old Oak St & 1st Ave | Oak St & Oak St | 1st & Oak Sts | Oak St & 21st Ave
        Oak St Ext & 1st Ave | Oak St & 1st Ave Ext | 100 Oak St / 1st Ave | Oak St & 1st Ave, Cedar, MO""",
    ),
    (
        CEDAR,
        "1st & Main Sts | Main St/1st St | Main and First Streets, Cedar | 1st St & Main Sts",
        "",
        "1st Ave & Main St | 1st & Main Aves",
    ),
    (CEDAR, "N Elm St & W 4th St | West Fourth Street/North Elm Street", "Elm St & 4th St", "W Elm St & N 4th St"),
    (CEDAR, "K St NW & 14th St NW | 14 St NW/K St NW", "", "K St NE & 14th St NE"),
    (
        CEDAR,
        "Lewis and Clark Blvd & Main St | Main St and Lewis and Clark Blvd | Lewis & Clark Blvd / Main St",
        "Main and Lewis and Clark Blvd | Lewis and Clark & Main",
        "Lewis St & Main St | Clark Blvd & Main St | Lewis and Clark Blvd",
    ),
    (CEDAR, "Malcolm X Blvd x W 125th St | W 125 St & Malcolm X Blvd", "", "Malcolm Blvd & W 125th St"),
    (CEDAR, "Avenue X & Ocean Pkwy | Ocean Pkwy at Ave X", "", "Avenue Z & Ocean Pkwy"),
    (
        CEDAR,
        "8 Mile Rd & Woodward Ave | Woodward Ave/8 Mile Road",
        "",
        "8 Mile Rd & Gratiot Ave | 9 Mile Rd/Woodward Ave",
    ),
    (CEDAR, "400 S & 700 E | 700 East / 400 South", "", "400 S & 900 E | 400 N & 700 E"),
    (CEDAR, "12 1/2 St & Oak Ave | Oak Ave/12½ St", "", "12 St & Oak Ave | 12 1/2 St & Elm Ave"),
    (
        CEDAR,
        "US 71 & County Road 12 | CR 12/US-71 | Co Rd 12 at U.S. Highway 71",
        "Hwy 71/CR12",
        "US 71 Bus & CR 12 | US 12 & CR 71 | US 71 & AR 12",
    ),
    (CEDAR, "Hwy 12 & Hwy 94 | Hwy 94/12 | Hwy 12 & 94", "", "Hwy 12/95"),
    (
        CEDAR,
        "100 Lewis and Clark Blvd | 100 Lewis & Clark Boulevard",
        "",
        "100 Lewis St | 100 Lewis Blvd | 100 Clark Blvd | 100 Lewis and Smith Blvd",
    ),
    (CEDAR, "12 1/2 Elm St | 12½ Elm St | 12-1/2 Elm St | 12 1/2 Elm St/Oak Ave", "", "12 Elm St | 2 Elm St"),
    (
        CEDAR,
        """538 Pine St | 538 PINE ST/OAK AVE | 538 Pine St at Oak Ave, Cedar | 538 Pine St x 5th Ave Cedar AR
        538 Pine St between Oak St and Elm St | 538 Pine St (near Oak Ave) | Oak Ave / 538 Pine St
        538 PINE ST, CEDAR HIGH SCHOOL | 538 PINE ST - CEDAR HIGH SCHOOL | 538 Pine St (Cedar High School)
        538 Pine St Cedar High School | 538 Pine St @ Cedar High School | 538 Pine St; gym | 538 Pine St, Walmart
        538 Pine St, Cedar High School, Cedar, AR 72001 | 538 Pine St Cedar AR 72001 Cedar High School
        Cedar High School, 538 Pine St | Bed and Breakfast at 538 Pine St | 538 Pine St, Motel 6
        538 Pine St, Cedar City Hall | 538 Pine St, Cedar High | 538 Pine St, Hospital ER
         538 Pine St Rm 5 | 538 Pine St, FL 2
        Route 66 Diner, 538 Pine St | Acme Co 538 Pine St | 538 Pine St Bldg I 4 | 538 Pine St / 5 Ave""",
        """538 Pine St, Lowell High School | 538 Pine St/Oak | 538 Pine/Oak Ave | 538 Pine St, Joes, Cedar
        538 Pine St (Oak Ave) | 538 Pine St, Cedar Church
         538 Pine St - Grace Street Church | 538 Pine St Oak Lane Apartments
        538 Pine St, Cedar, AR - Joes | 538 Pine St (Hwy 71)""",
        """538 Pine St, Lowell | 538 Pine St/Oak Ave, Lowell | 538 Pine St/Oak Ave Lowell | 538 Pine St, Cedar Falls
        538 Pine St, High School, Lowell | 538 Pine St Lowell AR Cedar High School | 538 Pine St, Falls Church
        538 Pine St, State College | 538 Pine St, Plant City | 538 Pine St, Scott Depot, AR | 538 Pine St, Kent
        538 Pine St Ext High School | 538 Pine Hill Apartments | 538 Pine St High School Lowell | 538 Oak Ave/Pine St
        538 Pine St Bypass | 538 Pine St Business | 538 Pine St / Lowell AR""",
    ),
    (
        CEDAR,
        """2108 US Highway 71 | 2108 US 71 | 2108 U.S. Hwy. 71 | 2108 US-71 | 2108 US71 | 2108 U S Route 71
        2108 US Hwy #71 | 2108 US 71 Cedar AR 72001 | 2108 US 71 Suite 4 | 2108 US 71, Truck Stop""",
        "2108 HWY 71 | 2108 Route 71 | 2108 Hwy71 | 2108 N US 71 | 2108 US 71 N | 2108 US 71N | 2108 US 71 NB",
        """2108 US HWY 71 BYPASS | 2108 US 71 Bus | 2108 Business US 71 | 2108 US 71B | 2108 US 71 B | 2108 US 71 Spur
        2108 Alt US 71 | 2108 US 71 Loop | 2108 Old US 71 | 2108 US 71 (Business) | 2108 US 71 By-Pass | 2108 AR 71
        2108 I-71 | 2108 CR 71 | 2108 SR 71 | 2108 US 17 | 2108 US 711 | 2108 71st St | 2108 US 71 Frontage Rd
        2108 US 71 Lowell | 2108 US 71 N Service Rd | 2110 US 71""",
    ),
    (
        CEDAR,
        """406 N Highway 71 Business | 406 N Hwy 71 Bus | 406 North Business Highway 71 | 406 N Bus 71
        406 N 71 Business | 406 N Highway 71 Business Cedar AR | 406 N Hwy 71-Bus | 406 N Hwy 71 Business Route""",
        "406 N Hwy 71B | 406 N U.S. Highway 71B | 406 Hwy 71 Business N | 406 Hwy 71 N Business | 406 Business 71",
        "406 N HWY 71 | 406 N Hwy 71 Bypass | 406 S Hwy 71 Business | 406 N Hwy 71A | 406 N Hwy 71 Business Loop",
    ),
    (
        CEDAR,
        """90 AR-12 | 90 AR 12 | 90 Ark. 12 | 90 Arkansas Highway 12 | 90 State Highway 12 | 90 SR 12 | 90 SH-12
        90 State Route 12 | 90 St Rt 12 | 90 State Road 12 | 90 AR 12, Cedar, AR""",
        "90 Hwy 12",
        "90 MO-12 | 90 US 12 | 90 CR 12 | 90 FM 12",
    ),
    (CEDAR, "90 I-49 | 90 Interstate 49 | 90 IH 49 | 90 I49 | 90 Interstate Hwy 49", "", "90 Hwy 49 | 90 US 49"),
    (
        CEDAR,
        "700 County Road 12 | 700 Co Rd 12 | 700 CR 12 | 700 C.R. 12 | 700 CR-12 | 700 Cty Rd 12 | 700 County Rte 012",
        "",
        "700 Co Rd 21 | 700 Hwy 12 | 700 CR 12A | 700 CR 12 1/2 | 700 CR 12.5 | 700 PR 12 | 700 County Rd",
    ),
    (CEDAR, "4510 County Road GV | 4510 COUNTY ROAD GV, CEDAR, AR | 4510 CTH GV", "", "4510 County Road G"),
    (CEDAR, "45 County Road F62 | 45 Co Rd F-62", "", "45 County Road F26 | 45 County Road 62"),
    (CEDAR, "519 PR 462 | 519 PR 462 Cedar, AR 72001 | 519 Private Road 462", "", "519 PR 463 | 462 Cedar"),
    (CEDAR, "83 Business 15 | 83 Business 15, Cedar, AR | 83 Bus Hwy 15", "", "83 Hwy 15 | 83 Bypass 15"),
    (CEDAR, "9 FM 1960 Rd W | 9 Farm to Market Road 1960 West | 9 F.M. 1960 W", "", "9 RM 1960 W | 9 FM 1960 E"),
    (CEDAR, "9 Loop 410 | 9 Lp 410", "", "9 Spur 410 | 9 Hwy 410"),
    (CEDAR, "12 N CR 400 E | 12 North County Road 400 East", "12 CR 400 E", "12 N CR 400 W | 12 E CR 400 N"),
    (CEDAR, "100 NE 2 St | 100 Northeast Second Street", "", "100 Hwy 2"),
    (
        CEDAR,
        """Interstate 49 Northbound Mile Marker 82 | I-49 NB MM 82 | MM 82 I-49 NB | NB I49 @ MM82 | I-49N MP 82.0
        I-49 North at milepost 82 | 82 MM I-49 N/B | I-49 MM 82 NB | I 49 north bound, mile 82 | I-49 NB 82MM
        Mile marker 82 on northbound I-49 | I-49 NB MM 82, Cedar, AR | I-49 NB M.M. #82 | N I-49 MM 82""",
        "I-49 MM 82 | I-49 NB MM 81-83",
        """I-49 SB MM 82 | I-49 NB MM 83 | I-49 NB MM 82.5 | I-49 NB MM 8.2 | I-40 NB MM 82 | US 49 NB MM 82
        I-49 NB Exit 82 | 82 I-49 NB | I-49 NB | MM 82 | I-49 NB MM 82, Lowell | I-49 Business NB MM 82""",
    ),
    (CEDAR, "Kansas Turnpike MM 12.5 | milepost 12.50 Kansas Tpke | Kansas Tpke MM 12 1/2", "", "Kansas Tpke MM 125"),
    (CEDAR, "I-49 Exit 85A | Exit 85-A, Interstate 49", "", "I-49 Exit 85B | I-49 Exit 85 | I-49 MM 85"),
    (
        CEDAR,
        "900 Martin Luther King Jr Blvd | 900 Martin Luther King, Jr. Boulevard | 900 Martin Luther King Junior Blvd",
        """900 MLK BLVD | 900 M.L.K. Jr. Blvd | 900 M L King Blvd | 900 ML King Jr Blvd | 900 Martin L King Blvd
        900 Dr Martin Luther King Jr Blvd | 900 Martin Luther King Blvd | 900 Dr. MLK Jr Blvd Cedar AR | 900 MLK""",
        "900 MLK Dr | 900 King Blvd | 900 Mary Lou King Blvd | 900 MKL Blvd | 900 Martin Luther Blvd | 902 MLK Blvd",
    ),
    (CEDAR, "1 John F. Kennedy Dr", "1 JFK Dr | 1 John Fitzgerald Kennedy Drive", "1 RFK Dr | 1 Robert F Kennedy Dr"),
    (CEDAR, "1 Edward Lee Miller St", "", "1 Elm St"),
    (CEDAR, "MLK Blvd & Oak St", "Oak St/Martin Luther King Jr Blvd", "JFK Blvd & Oak St"),
    (CEDAR, "200 Block Ave | 200 Block Avenue", "", "210 Block Ave"),
    (CEDAR, "37-12 Main St | 37-12 Main Street", "", "37 Main St | 12 Main St | 20 Main St | 37-14 Main St"),
    (("Woodhaven", "NY"), "21-45 31st St", "", "23 31st St | 21 31st St"),
    (CEDAR, "300 A Main St | 300A Main St", "", "300 Main St | 300B Main St"),
    (CEDAR, "100 Avenue 12 | 100 Ave 12, Cedar", "", "100 Avenue 13 Cedar"),
    (CEDAR, "Elm St Off Ramp & 02nd St | 2nd St/Elm Street off-ramp", "", "Elm St & 2nd St | Elm St On Ramp/2nd St"),
    (CEDAR, "12-304 Main St", "", "14 Main St | 304 Main St"),
    (("Queens", "NY"), "24-50 Broadway", "", "30 Broadway | 24-48 Broadway"),
    (("Honolulu", "HI"), "45-123 Kam Hwy", "", "47 Kam Hwy | 45-121 Kam Hwy"),
    (
        LEEDS,
        """10 High Street, Leeds LS1 4AB | 10 High St | 10 High Street, Leeds | 10 High Street LS1 4AB
        10 high street leeds ls14ab | Flat 2, 10 High Street, Leeds, LS1 4AB, UK | 10, High Street, Leeds LS1
        10 High Street, Leeds, England | Rose House, 10 High Street, Leeds""",
        "10 High Street, Headingley, Leeds",
        """10 High Street, York | 10 High Street, Leeds LS2 4AB | 10 High Street LS1 4AD | 10 High Street, Leeds LS11
        10 High Road, Leeds | 10A High Street | 10 High Street, York LS1 4AB""",
    ),
    (
        LEEDS,
        "3 Elm Close, Otley, West Yorkshire, LS21 1ST | 3 Elm Cl, Otley | 3 Elm Close Otley LS21 1ST",
        "3 Elm Close",
        "3 Elm Close, Leeds | 3 Elm Close, Ilkley, West Yorkshire | 3 Elm Crescent, Otley | 3 Elm Close LS21 2ND",
    ),
    (
        LEEDS,
        "Rose Cottage, Mill Lane, Otley, LS21 3AB | Rose Cottage, Mill Ln, Otley | Rose Cottage Mill Lane Otley",
        "Rose Cottage, Mill Lane",
        "Rose Cottage, Mill Lane, Leeds | Rose Cottage, Mill Lane, Otley, LS21 9ZZ | Ivy Cottage, Mill Lane, Otley",
    ),
    (
        BERLIN,
        """Hauptstraße 5, 10115 Berlin | Hauptstr. 5 | Hauptstrasse 5, Berlin | HAUPTSTR.5 | Haupt-Str. 5 Berlin
        Hauptstraße 5, 10115 | Hauptstr. Nr. 5, D-10115 Berlin, Deutschland | 10115 Berlin, Hauptstraße 5
        Rathaus, Hauptstraße 5 | Grundschule Hauptstraße 5 | 5 Hauptstraße | Hauptstraße 5, 2. OG | HAUPTSTRAẞE 5
        Hauptstraße 5 10115 Berlin | Hauptstraße 5 (Grundschule)""",
        "Hauptstraße 5, 10115 Berlin-Mitte | Hotel Adlon Hauptstr. 5",
        """Hauptstraße 5, Potsdam | Hauptstraße 5, 10117 Berlin | Hauptstraße 5a | Hauptstraße 5 a | Hauptstraße 15
        Hauptweg 5 | Bahnhofstraße 5 Berlin | Potsdam, Hauptstraße 5 | Alte Hauptstraße 5""",
    ),
    (
        BERLIN,
        "Mühlenstraße 7b, 80331 München | Muehlenstr. 7 B, Muenchen | MÜHLENSTRASSE 7B MUNCHEN",
        "Mühlenstraße 7b",
        "Mühlenstraße 7b, Berlin | Mühlenstraße 7, München | Mahlenstraße 7b, München",
    ),
    (BERLIN, "Müllerstraße 1 | Mullerstr. 1", "", ""),
    (CEDAR, "1 Mueller St", "", "1 Muller St"),
    (BERLIN, "Straße des 17. Juni 135 | Str. des 17. Juni 135, 10623 Berlin", "", "Straße des 17. Juni 17"),
    (BERLIN, "Am Markt 3 | Am Markt 3 Berlin", "", "Am Markt 4 | Am Park 3"),
    (
        BERLIN,
        "Schulterblatt 12, 10115 Berlin | Schulterblatt 12 | Schulterblatt 12, Berlin | Schulterblatt 12 Berlin",
        "",
        "Schulterblatt 12, Hamburg | Grindel 12, Berlin | Grindel 12 Berlin",
    ),
    (BERLIN, "Karl-Marx-Allee 1, Frankfurt am Main", "Karl Marx Allee 1, Frankfurt", "Karl-Marx-Straße 1"),
    (BERLIN, "Hauptstraße/Berliner Straße | Berliner Str. Ecke Hauptstr.", "", "Hauptstr./Kölner Str."),
    (CEDAR, "Pier 39 | Pier 39, Cedar | pier 39, Cedar, AR 72001", "", "Pier 41"),
]
by_kind = pytest.mark.parametrize(
    ("home", "same"), [row[:2] for row in KINDS], ids=[spellings(row[1])[0] for row in KINDS]
)


def by_kind_with(name, column):
    """Run a test for each row that has something in that column."""
    rows = [pytest.param(*row[:2], row[column], id=spellings(row[1])[0]) for row in KINDS if row[column]]
    return pytest.mark.parametrize(("home", "same", name), rows)


@by_kind
def test_every_spelling_matches_the_site_with_no_warning(home, same):
    site, *calls = spellings(same)
    index = index_of(site, home=home)
    assert {call: found for call in [site, *calls] if (found := outcome(index, call)) != ([site], [])} == {}


@by_kind
def test_a_site_may_be_listed_in_any_spelling(home, same):
    call = spellings(same)[0]
    assert [site for site in spellings(same) if not index_of(site, home=home).match(call).sites] == []


@by_kind_with("uncertain", 2)
def test_an_uncertain_match_carries_a_warning(home, same, uncertain):
    site = spellings(same)[0]
    index = index_of(site, home=home)
    expected = [site], ["address_assumed"]
    assert {call: found for call in spellings(uncertain) if (found := outcome(index, call)) != expected} == {}


@by_kind_with("other", 3)
def test_a_differing_part_never_matches_either_way_round(home, same, other):
    first = spellings(same)[0]
    assert [call for call in spellings(other) if index_of(first, home=home).match(call).sites] == []
    for site in spellings(other):
        match = index_of(site, home=home).match(first)
        # A site in another town is still found by a call that names no town.
        assert not match.sites or re.search("leaves out the (city|state)", "".join(match.warnings)), site


@pytest.mark.parametrize(
    ("first", "same", "other"),
    [
        ("Oak St & 1st Ave", "1st/Oak, Cedar", "Oak St & 2nd Ave"),
        ("I-49 NB MM 82", "milepost 82 on Interstate 49", "I-49 SB MM 82"),
        ("90 US 71", "90 Hwy 71", "90 US 71 Business"),
        ("900 MLK Blvd", "900 Martin Luther King Jr Blvd", "900 MLK Dr"),
        ("532 Pine St", "532 Pine St, Cedar High School", "532 Pine St, Lowell"),
        ("110 Main St", "100-120 Main St", "101-119 Main St"),
        ("45-123 Kam Hwy", "45-123 Kam Highway", "45-121 Kam Hwy"),
        ("200 block of Main St", "200 BLK MAIN", "210 Main St"),
        ("Hauptstraße 5", "Hauptstr. 5", "Hauptweg 5"),
    ],
)
def test_two_reports_are_at_one_address_whatever_their_spelling(first, same, other):
    assert is_same_address(first, same, "Cedar")
    assert is_same_address(same, first, "Cedar")
    assert not is_same_address(first, other, "Cedar")


@pytest.mark.parametrize(
    ("site", "inside", "outside"),
    [
        ("100-120 Main St", "100 | 110 | 120 | 110A | 110 1/2 | 104-108 | 100 - 120 | 100 to 120", "98 | 111 | 122"),
        ("101 – 119 Main St", "101 | 111 | 119", "110 | 121 | 102-118"),
        ("100 thru 121 Main St", "100 | 110 | 111 | 121", "99 | 122"),
        ("190-410 Main St", "190 | 200 | 398 | 410", "201 | 412"),
        ("5, 7 & 11 Main St", "5 | 7 | 11", "9 | 6"),
        ("1149/1151 Main St", "1149 | 1151 | 1149-1151", "1150"),
        ("200 block of Main St", "200 | 211 | 299 | 200 blk", "199 | 300"),
    ],
)
def test_a_range_covers_its_numbers_and_warns_of_those_beside_it(site, inside, outside):
    index = index_of(site)
    for number in spellings(inside):
        assert outcome(index, f"{number} Main St") == ([site], []), number
    for number in spellings(outside):
        assert outcome(index, f"{number} Main St") == ([], ["address_near_miss"]), number


def test_a_site_within_a_range_is_matched_together_with_it():
    index = index_of("100-120 Main St", "110 Main St", "116-130 Main St", "110 N Main St")
    assert outcome(index, "110 Main St") == (["110 Main St", "100-120 Main St"], [])
    assert outcome(index, "118 Main St") == (["100-120 Main St", "116-130 Main St"], [])
    assert outcome(index, "100-120 Main St") == (["100-120 Main St"], [])
    assert {frozenset(site.name for site in group) for group in index.overlapping()} == {
        frozenset({"Site 1", "Site 2"}),
        frozenset({"Site 1", "Site 3"}),
    }


def test_a_call_that_gives_a_range_is_matched_only_if_one_site_is_in_it():
    assert outcome(index_of("110 Main St", "111 Main St"), "100-120 Main St") == (["110 Main St"], ["address_assumed"])
    assert outcome(index_of("110 Main St", "112 Main St"), "100-120 Main St") == ([], ["address_ambiguous"])


def test_a_stretch_of_highway_covers_its_markers_in_the_directions_that_it_names():
    tunnel, ramp = "I-49 MM 78 to 85.5", "I-49 NB MM 82"
    index = index_of(tunnel, ramp)
    assert outcome(index, "I-49 NB MM 82") == ([ramp, tunnel], [])
    for text in ("I-49 SB MM 82", "I-49 MM 78", "I-49 NB MM 85.5", "I-49 between MM 79 and 81"):
        assert outcome(index, text) == ([tunnel], []), text
    assert outcome(index, "I-49 MM 85.6") == ([], ["address_near_miss"])
    assert outcome(index, "I-49 MM 90") == ([], [])


@pytest.mark.parametrize(
    ("sites", "call"),
    [
        (("I-49 NB MM 82", "I-49 SB MM 82"), "I-49 MM 82"),
        (("90 US 71", "90 AR 71"), "90 Hwy 71"),
        (("Oak St & 1st Ave", "Oak St & 1st St"), "Oak & 1st"),
        (("9 Martin Luther King Blvd", "9 Mary Lou Keller Blvd"), "9 MLK Blvd"),
    ],
)
def test_a_call_that_fits_two_sites_matches_neither(sites, call):
    assert outcome(index_of(*sites), call) == ([], ["address_ambiguous"])


@pytest.mark.parametrize(
    "text",
    spellings(
        """200 block of Main | 200 BLK MAIN ST | 200blk Main St | the 200-block of Main St, Cedar | 2XX Main St
        Main St 200 block | 200-299 Main St | 200 BLK MAIN ST/OAK AVE | block of 200 Main St"""
    ),
)
def test_a_block_matches_no_site_and_warns_of_those_on_it(text):
    index = index_of("200 Main St", "299 Main St", "180-210 Main St", "199 Main St", "300 Main St", "210 Oak St")
    match = index.match(text)
    (warning,) = match.warnings
    assert match.sites == ()
    assert code_of(warning) == "address_block"
    assert re.findall(r"Site \d", warning) == ["Site 1", "Site 2", "Site 3"]


def test_a_block_with_no_site_has_no_warning():
    index = index_of("210 Main St")
    for text in ("300 block of Main St", "200 block of Main Ave", "200 block of Main St, Lowell"):
        assert outcome(index, text) == ([], []), text


@pytest.mark.parametrize(
    ("site", "call"),
    [
        ("538 Pine St", "538 Pine & Oak"),
        ("Pine St & Oak Ave", "538 Pine St/Oak Ave"),
        ("Pine St & Walnut Ave", "Wallnut Ave/Pine St"),
        ("I-49 NB MM 82", "49 NB MM 82"),
        ("12-304 Main St", "14 Main St"),
    ],
)
def test_what_may_be_the_site_but_cannot_be_matched_is_warned_of(site, call):
    assert outcome(index_of(site), call) == ([], ["address_near_miss"])


def test_a_sites_own_name_after_its_address_is_no_town():
    index = SiteIndex([Site(name="Lowell Mill", address="5 Elm St")], city="Cedar", state="AR")
    assert outcome(index, "5 Elm St, Lowell Mill") == (["5 Elm St"], [])
    assert outcome(index, "5 Elm St, Old Lowell Mill") == (["5 Elm St"], ["address_assumed"])
    assert outcome(index, "5 Elm St, Lowell") == ([], ["address_near_miss"])


def test_only_a_house_number_makes_an_address_but_any_location_has_a_key():
    assert parse_address("Oak St & 1st Ave") is parse_address("I-49 MM 82") is None
    assert parse_location("Oak St & 1st Ave").key == parse_location("FIRST AV/OAK STREET").key
    assert parse_address("Hauptstr. 5").key == parse_address("Hauptstraße 5").key


@pytest.mark.parametrize("home", [("Berlin", "Berlin"), ("München", "Bayern")])
def test_a_region_is_no_town_and_hides_none(home):
    index = index_of("Hauptstraße 5", home=home)
    assert outcome(index, f"Hauptstr. 5, {home[0]}, {home[1]}") == (["Hauptstraße 5"], [])
    assert outcome(index, "Hauptstr. 5, Potsdam") == ([], ["address_near_miss"])
