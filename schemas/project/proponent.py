"""What only the proponent can write. The monitoring report prints it, and marks what is missing."""

from pydantic import Field

from schemas.project.base import Section, Text


class Proponent(Section):
    organization: Text | None = Field(
        None, title="Proponent", description="The organization that claims the reductions."
    )
    contact: Text | None = Field(None, title="Contact", description="A name, and how to reach them.")
    registry_id: Text | None = Field(None, title="Registry number")
    location: Text | None = Field(None, title="Location")
    description: Text | None = Field(
        None, title="Description", description="What the project does, and what it replaces."
    )
    ownership: Text | None = Field(
        None, title="Ownership of the reductions", description="Who owns them, and by what contract."
    )
    other_programs: Text | None = Field(
        None, title="Other programs", description="Any other program or credit that covers the same work, or “None”."
    )
    implementation_status: Text | None = Field(
        None, title="Implementation status", description="What has been running, and since when."
    )
    deviations: Text | None = Field(
        None,
        title="Deviations from the plan",
        description="From the project description or the monitoring plan, or “None”.",
    )
    monitoring_roles: Text | None = Field(
        None, title="Responsibilities", description="Who records, who checks and who approves."
    )
    calibration: Text | None = Field(
        None, title="Calibration", description="How scales and meters are checked, and how often."
    )
    record_keeping: Text | None = Field(
        None, title="Record keeping", description="Where the originals are kept, and for how long."
    )
