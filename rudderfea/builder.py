"""From a validated case file to the parts of a design."""

import contextlib
from collections.abc import Iterator

import geometry
import loads
import validation
from fea import InputError
from geometry.checks import GeometryError, require
from rudderfea import schema
from rudderfea.fields import CaseError
from validation.formulas import forging_factor

_NEEDS = {"sole piece": ("pintle", "sole_piece"), "spade": ()}


def build_design(spec: schema.RudderCase, source: str) -> validation.Design:
    """The design, or one error that holds a fault from every part that has one."""
    return _Builder(spec, source).design()


class _Builder:
    def __init__(self, spec: schema.RudderCase, source: str) -> None:
        self.spec, self.source = spec, source
        self.faults: list[str] = []
        self.factor = spec.blade.material_factor or spec.rudder.material_factor or "k"

    @contextlib.contextmanager
    def collecting(self, **keys: str) -> Iterator[None]:
        """Note a fault and go on. `keys` turn a part's own name into the case file's."""
        try:
            yield
        except GeometryError as error:
            part, dot, rest = error.field.partition(".")
            field = _KEYS.get(error.field, keys.get(part, part) + dot + rest)
            self.faults.append(f"{field} {error.problem}")

    def raise_faults(self) -> None:
        if self.faults:
            raise CaseError(self.source, self.faults)

    def steel(self, key: str, name: str, forged: bool = True) -> geometry.Steel:
        """A faulty steel is noted and replaced, so that the part's other faults are found too."""
        try:
            own = self.spec.materials.get(name)
            steel = geometry.Steel(name, **own.model_dump()) if own else geometry.Steel.named(name)
            if forged or self.factor == "k_r":
                forging_factor(steel)
        except InputError as error:
            self.faults.append(f"{key}.material: {error}")
            return geometry.Steel.named("ASTM A36")
        return steel

    def design(self) -> validation.Design:
        spec = self.spec
        self.check_tables()
        self.raise_faults()
        parts = {}
        for name in ("blade", "stock", *_NEEDS[spec.rudder.arrangement]):
            with self.collecting(flange="coupling" if name == "stock" else "pintle.flange"):
                parts[name] = getattr(self, name)()
        self.raise_faults()
        with self.collecting():
            rudder = geometry.Rudder(**parts)
        self.raise_faults()
        bushes = self.bushes(rudder)
        self.check_areas(rudder.blade)
        self.raise_faults()

        ship, waterline = spec.ship, spec.loads.waterline
        if waterline is None:
            waterline = ship.draught - spec.blade.span
        return validation.Design(
            ship=validation.Ship(ship.length, ship.draught, ship.type, spec.rudder.count),
            service=loads.Service(
                speed_ahead=ship.speed_ahead,
                speed_astern=ship.speed_astern or 0.0,
                position=spec.rudder.position,
                profile_family=spec.blade.family,
            ),
            rudder=rudder,
            bushes=bushes,
            rules=spec.rules,
            material_factor=self.factor,
            area=spec.rudder.area,
            area_ahead_of_stock=spec.rudder.area_ahead_of_stock,
            self_weight=spec.loads.self_weight,
            waterline=waterline if spec.loads.hydrostatic else None,
        )

    def check_tables(self) -> None:
        spec, arrangement = self.spec, self.spec.rudder.arrangement
        for table in dict.fromkeys(name for names in _NEEDS.values() for name in names):
            needed = table in _NEEDS[arrangement]
            if needed != (getattr(spec, table) is not None):
                cure = (
                    f"needs a [{table}] table. Add it" if needed else f"has no [{table}]. Remove it"
                )
                self.faults.append(f'rudder.arrangement = "{arrangement}" {cure}.')
        if spec.rudder.material_factor not in (None, self.factor):
            self.faults.append(
                "rudder.material_factor contradicts blade.material_factor. Keep one."
            )

    def check_areas(self, blade: geometry.Blade) -> None:
        area, ahead = self.spec.rudder.area, self.spec.rudder.area_ahead_of_stock
        for key, given, own in (
            ("area", area, blade.area),
            ("area_ahead_of_stock", ahead, blade.area_ahead_of_stock),
        ):
            # An override that was left behind by a change of the blade would give a false load.
            if given is not None and abs(given - own) > 0.1 * blade.area:
                self.faults.append(
                    f"rudder.{key} is {given / 1e6:.3g} m², but the blade's own is "
                    f"{own / 1e6:.3g} m². Correct it, or remove it to use the blade's."
                )

    def blade(self) -> geometry.Blade:
        spec, pintle = self.spec.blade, self.spec.pintle
        vertical = _webs(spec.vertical_webs, spec.root_chord)
        require(bool(vertical), "blade.vertical_webs", "needs a web to carry the shear force.")
        return geometry.Blade(
            profile=geometry.Naca.named(spec.profile),
            span=spec.span,
            root_chord=spec.root_chord,
            tip_chord=spec.tip_chord,
            root_lead=spec.root_lead,
            tip_lead=spec.tip_lead,
            plating=spec.plating,
            top_plate=spec.top_plate,
            bottom_plate=spec.bottom_plate,
            vertical_webs=vertical,
            horizontal_webs=_webs(spec.horizontal_webs, spec.span),
            top_flange=(self.spec.coupling.length, self.spec.coupling.width),
            bottom_flange=(pintle.flange.length, pintle.flange.width) if pintle else None,
            material=self.steel("blade", spec.material, forged=False),
        )

    def flange(
        self, key: str, spec: schema.Flange, bolts: geometry.Bolts | None
    ) -> geometry.Flange:
        material = self.steel(key, spec.material)
        return geometry.Flange(
            length=spec.length,
            width=spec.width,
            thickness=spec.thickness,
            bolts=bolts,
            material=material,
        )

    def stock(self) -> geometry.Stock:
        spec, coupling = self.spec.stock, self.spec.coupling
        material = self.steel("stock", spec.material)
        bolt_steel = self.steel("coupling.bolts", coupling.bolts.material)
        bolts = geometry.Bolts(coupling.bolts.diameter, coupling.bolts.at, bolt_steel)
        steps = [
            geometry.Step(s.z, s.diameter, s.length or 0.0, s.fillet or 0.0) for s in spec.steps
        ]
        reached = max(steps, key=lambda step: step.z).diameter if steps else spec.diameter
        diameter = spec.tiller.diameter or reached
        upper = _seat(spec.upper_bearing)
        tiller = geometry.Seat(spec.tiller.z, spec.tiller.length or diameter)
        require(
            tiller.bottom > upper.top,
            "stock.tiller.z",
            f"must put the tiller's {tiller.length:g} mm seat above the upper bearing "
            f"(stock.upper_bearing.z), which ends at z = {upper.top:g} mm.",
        )
        if diameter != reached:
            require(
                not steps,
                "stock.tiller.diameter",
                f"is {diameter:g} mm, but stock.steps end at {reached:g} mm. Make them agree.",
            )
            cone = min(3 * abs(reached - diameter), 0.8 * (tiller.bottom - upper.top))
            steps.append(geometry.Step(tiller.bottom - cone, diameter, cone))
        return geometry.Stock(
            diameter=spec.diameter,
            material=material,
            flange=self.flange("coupling", coupling, bolts),
            fillet=spec.fillet,
            bottom=self.spec.blade.top_plate / 2,
            top=tiller.top,
            steps=tuple(steps),
            neck_bearing=_seat(spec.neck_bearing),
            upper_bearing=upper,
            tiller=tiller,
        )

    def pintle(self) -> geometry.Pintle:
        spec, blade = self.spec.pintle, self.spec.blade
        assert spec
        return geometry.Pintle(
            diameter=spec.diameter,
            material=self.steel("pintle", spec.material),
            flange=self.flange("pintle.flange", spec.flange, None),
            fillet=spec.fillet,
            top=-blade.span - blade.bottom_plate / 2,
            bearing=_seat(spec.bearing),
        )

    def sole_piece(self) -> geometry.SolePiece:
        spec, pintle = self.spec.sole_piece, self.spec.pintle
        assert spec and pintle
        sliding = max(pintle.bearing.diameter or 0.0, pintle.diameter)
        return geometry.SolePiece(
            length=spec.length,
            **spec.section.model_dump(),
            bore=sliding + 2 * (pintle.bearing.thickness or 0.0),
            bearing=_seat(pintle.bearing),
            gudgeon_diameter=spec.gudgeon_diameter,
            material=self.steel("sole_piece", spec.material, forged=False),
        )

    def bushes(self, rudder: geometry.Rudder) -> dict[str, validation.Bush]:
        stock = self.spec.stock
        bearings: dict[str, tuple[str, schema.Bearing, float]] = {
            name: (f"stock.{name}_bearing", spec, float(rudder.stock.diameter_at(spec.z)))
            for name, spec in (("neck", stock.neck_bearing), ("upper", stock.upper_bearing))
        }
        if pintle := self.spec.pintle:
            bearings["pintle"] = ("pintle.bearing", pintle.bearing, pintle.diameter)
        bushes = {}
        for name, (key, spec, shaft) in bearings.items():
            bushes[name] = validation.Bush(spec.diameter or shaft, spec.material, spec.thickness)
            if bushes[name].diameter < shaft - 1e-6:
                self.faults.append(
                    f"{key}.diameter is {spec.diameter:g} mm, less than the {shaft:g} mm shaft in "
                    "it. Enlarge it, or remove it to use the shaft's."
                )
        return bushes


_KEYS = {
    "blade.top_flange": "coupling.length",
    "blade.bottom_flange": "pintle.flange.length",
}


def _seat(bearing: schema.Bearing) -> geometry.Seat:
    return geometry.Seat(bearing.z, bearing.length)


def _webs(spec: schema.Webs | None, reach: float) -> tuple[geometry.Web, ...]:
    if spec is None:
        return ()
    count = spec.count or 0
    places = spec.at or [reach * (index + 1) / (count + 1) for index in range(count)]
    return tuple(geometry.Web(at, spec.thickness) for at in places)
