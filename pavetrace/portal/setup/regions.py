"""Help in choosing an eGRID subregion. Their borders follow utilities, so a state only narrows the choice."""

from factor_sources.library import Library
from factor_sources.published import newest_egrid_year
from schemas.vocabulary import US_STATES

PROVINCES = [
    "Alberta",
    "British Columbia",
    "Manitoba",
    "New Brunswick",
    "Newfoundland and Labrador",
    "Northwest Territories",
    "Nova Scotia",
    "Nunavut",
    "Ontario",
    "Prince Edward Island",
    "Quebec",
    "Saskatchewan",
    "Yukon",
]
# A rough guide in this product's words, which no calculation uses.
_AREAS = {
    "AKGD": ("AK", "Anchorage, Fairbanks and the grid between them"),
    "AKMS": ("AK", "The rest of Alaska"),
    "AZNM": ("AZ NM NV CA TX", "Arizona, most of New Mexico, southern Nevada, El Paso"),
    "CAMX": ("CA", "Most of California"),
    "ERCT": ("TX", "Most of Texas"),
    "FRCC": ("FL", "The Florida peninsula"),
    "HIMS": ("HI", "Hawaii, but for Oahu"),
    "HIOA": ("HI", "Oahu"),
    "MROE": ("WI MI", "Eastern Wisconsin and much of the Upper Peninsula"),
    "MROW": ("MN IA NE ND SD WI MT IL", "Minnesota, Iowa, Nebraska, the Dakotas, western Wisconsin"),
    "NEWE": ("CT ME MA NH RI VT", "New England"),
    "NWPP": ("WA OR ID UT MT NV WY CA", "The Northwest, Utah, northern Nevada, western Wyoming"),
    "NYCW": ("NY", "New York City and Westchester"),
    "NYLI": ("NY", "Long Island"),
    "NYUP": ("NY", "Upstate New York"),
    "RFCE": ("MD PA NJ DE DC", "Most of Maryland, eastern and central Pennsylvania, New Jersey, Delaware, DC"),
    "RFCM": ("MI", "Most of Michigan's Lower Peninsula"),
    "RFCW": (
        "OH IN WV PA IL MD VA KY MI WI",
        "Ohio, Indiana, West Virginia, northern Illinois, and the west of Pennsylvania, Maryland and Virginia",
    ),
    "RMPA": ("CO WY SD NE", "Colorado and eastern Wyoming"),
    "SPNO": ("KS MO", "Kansas and western Missouri"),
    "SPSO": ("OK TX AR LA NM", "Oklahoma, the Texas Panhandle, western Arkansas, northwestern Louisiana"),
    "SRMV": ("LA AR MS TX", "Most of Louisiana and Arkansas, western Mississippi, southeastern Texas"),
    "SRMW": ("MO IL", "Most of Missouri, central and southern Illinois"),
    "SRSO": ("GA AL MS FL", "Most of Georgia and Alabama, southeastern Mississippi, the Florida Panhandle"),
    "SRTV": ("TN KY AL MS GA NC", "Tennessee, most of Kentucky, the north of Alabama and Mississippi"),
    "SRVC": ("NC SC VA", "The Carolinas and most of Virginia"),
}


def subregions(state: str | None = None) -> dict[str, tuple[str, str]]:
    """Each one's label and rough area: those that reach the state, or all where it is not known."""
    library = Library()
    newest = [row for row in library.rows("egrid_subregion") if int(row["data_year"]) == newest_egrid_year(library)]
    code = next((code for code, name in US_STATES.items() if state in (code, name)), None)
    return {
        row["subregion"]: (f"{row['subregion']}, {row['name']}", area)
        for row in newest
        for states, area in [_AREAS.get(row["subregion"], ("", ""))]
        if row["subregion"] != "US" and (code is None or code in states.split())
    }
