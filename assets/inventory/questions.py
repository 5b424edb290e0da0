"""The air inventory's questions."""

from schemas.offers import Wording, missing

QUESTIONS = {
    "air_asphalt_usage": Wording("What asphalt was used, and how much?"),
    "air_double_count": Wording("Is this asphalt reported twice?", waiver="They are separate, and both count"),
    "air_heat_input": Wording("Why do this stack test and the fuel meter differ?"),
    "air_inventory": missing("Is one of the quantities far too large?"),
    "air_permit_limit": Wording("Is this stack test within the permit?"),
    "air_rolling_limit": missing("Is {plant} within its permit for the year?", waiver="It is being seen to"),
    "air_site_test": Wording("What is missing from this test result?"),
    "air_stack_rate": Wording("Is this stack test result right?"),
    "air_temperature": Wording("How hot was this mix?", field="mix_temp"),
    "air_warm_mix_saving": missing("Is all of the production of {plant} in?", waiver="It is"),
}
