"""The canonical words of the records."""

COLD_MIXES = ("fsb", "emulsion")
HOT_MIXES = ("hma", "wma", "seam")
MIXES = COLD_MIXES + HOT_MIXES

AGGREGATES = ("crushed_rock", "sand", "gravel", "manufactured_aggregate", "aggregate")
MATERIALS = ("bitumen", "emulsion", "cement", "lime", "rap", "water", *AGGREGATES, "seam")
LOADS = tuple(dict.fromkeys(MATERIALS + MIXES))

FUELS = ("natural_gas", "diesel", "fuel_oil", "recycled_oil", "propane", "gasoline")
ENERGIES = ("electricity", *FUELS)
METERED = ("electricity", "natural_gas")

GASES = ("co2", "ch4", "n2o")

_STATES = (
    "AL Alabama,AK Alaska,AZ Arizona,AR Arkansas,CA California,CO Colorado,CT Connecticut,DE Delaware,"
    "DC District of Columbia,FL Florida,GA Georgia,HI Hawaii,ID Idaho,IL Illinois,IN Indiana,IA Iowa,KS Kansas,"
    "KY Kentucky,LA Louisiana,ME Maine,MD Maryland,MA Massachusetts,MI Michigan,MN Minnesota,MS Mississippi,"
    "MO Missouri,MT Montana,NE Nebraska,NV Nevada,NH New Hampshire,NJ New Jersey,NM New Mexico,NY New York,"
    "NC North Carolina,ND North Dakota,OH Ohio,OK Oklahoma,OR Oregon,PA Pennsylvania,RI Rhode Island,"
    "SC South Carolina,SD South Dakota,TN Tennessee,TX Texas,UT Utah,VT Vermont,VA Virginia,WA Washington,"
    "WV West Virginia,WI Wisconsin,WY Wyoming"
)
US_STATES = {entry[:2]: entry[3:] for entry in _STATES.split(",")}
