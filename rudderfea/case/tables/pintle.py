"""The pintle."""

import geometry
from geometry.fit import feet
from rudderfea.case.fields import Diameter, Radius
from rudderfea.case.tables.bearing import Bearing, bearing_scantlings
from rudderfea.case.tables.coupling import Flange, flange_arguments
from rudderfea.case.tables.part import PartTable, Surroundings
from rudderfea.case.tables.scantling import Scantling


class Pintle(PartTable):
    material: str
    """The name of the pintle's forging steel."""
    diameter: Diameter
    """The pintle's diameter, under any liner."""
    fillet: Radius | None = None
    """The radius at the flange. Unless given, it is a tenth of the diameter, or what fits."""
    bearing: Bearing
    """The pintle's bearing lies in the sole piece or the horn."""
    flange: Flange
    """The pintle's flange lies on the blade's bottom plate, or on the floor of its recess."""

    flange_key = "pintle.flange"
    scantlings = (
        Scantling(
            "diameter",
            "bar",
            ("pintle.diameter", "pintle.bending_stress", "pintle_flange.bolt_room"),
        ),
        *bearing_scantlings("bearing", "pintle_bearing"),
        Scantling("flange.thickness", "plate", ("pintle_flange.*_stress",)),
    )

    def build(self, around: Surroundings) -> geometry.Pintle:
        blade = around.parts["blade"]
        return geometry.Pintle(
            diameter=self.diameter,
            material=around.steels.of("pintle", self.material, self.diameter),
            flange=geometry.Flange(**flange_arguments("pintle.flange", self.flange, around.steels)),
            fillet=self.fillet,
            foot=feet(blade)[1],
            bearing=self.bearing.seat,
        )
