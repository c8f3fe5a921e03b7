"""From a validated case file to the rudder's parts, with faults under the file's own keys."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import geometry
from fea import InputError
from geometry.checks import GeometryError, require
from geometry.fit import feet
from rudderfea import schema, schema_couplings
from rudderfea.fields import CaseError
from validation.formulas import forging_factor

AnyBlade = geometry.Blade | geometry.PlateBlade
_KEYS = {"blade.top_flange": "coupling.length", "blade.bottom_flange": "pintle.flange.length"}
_PLANFORM = {"span", "root_chord", "tip_chord", "root_lead", "tip_lead", "plating"}
_HORN_GAP = 50.0


class PartBuilder:
    def __init__(self, spec: schema.RudderCase, source: str) -> None:
        self.spec, self.source = spec, source
        self.faults: list[str] = []
        self.factor = spec.blade.material_factor or spec.rudder.material_factor or "k"

    @contextlib.contextmanager
    def collecting(self, flange: str = "coupling") -> Iterator[None]:
        """Note a fault and go on. `flange` is the key of the flange that is being built."""
        try:
            yield
        except GeometryError as error:
            field = _KEYS.get(error.field, error.field)
            if field.startswith("flange"):
                field = flange + field.removeprefix("flange")
            self.faults.append(f"{field} {error.problem}")

    def raise_faults(self) -> None:
        if self.faults:
            raise CaseError(self.source, self.faults)

    def steel(self, key: str, name: str, forged: bool = True) -> geometry.Steel:
        """A faulty steel is noted and replaced, so that the part's other faults are found too."""
        try:
            steel = schema.steel_named(name, self.spec.materials)
            if forged or self.factor == "k_r":
                forging_factor(steel)
        except InputError as error:
            self.faults.append(f"{key}.material: {error}")
            return geometry.Steel.named("ASTM A36")
        return steel

    def rudder(self) -> geometry.Rudder:
        parts: dict[str, Any] = {}
        with self.collecting():
            parts["blade"] = self._blade()
        # The other parts stand on the blade, and the last two on the stock.
        for name, base in (
            *((n, "blade") for n in ("stock", "pintle", "sole_piece", "horn")),
            ("trunk", "stock"),
            ("tiller", "stock"),
        ):
            if getattr(self.spec, name) and base in parts:
                with self.collecting("pintle.flange" if name == "pintle" else "coupling"):
                    parts[name] = getattr(self, f"_{name}")(getattr(self.spec, name), parts[base])
        self.raise_faults()
        with self.collecting():
            rudder = geometry.Rudder(**parts)
        self.raise_faults()
        return rudder

    def _blade(self) -> AnyBlade:
        spec, coupling, pintle = self.spec.blade, self.spec.coupling, self.spec.pintle
        common = spec.model_dump(include=_PLANFORM)
        common["material"] = self.steel("blade", spec.material, forged=spec.is_single_plate)
        if spec.arms and spec.mainpiece:
            arms = {f"arm_{key}": value for key, value in spec.arms.model_dump().items()}
            return geometry.PlateBlade(**common, **arms, mainpiece=spec.mainpiece)
        assert spec.top_plate and spec.bottom_plate
        vertical, horizontal = (
            _webs(spec.vertical_webs, spec.root_chord),
            _webs(spec.horizontal_webs, spec.span),
        )
        require(bool(vertical), "blade.vertical_webs", "needs a web to carry the shear force.")

        def thicken(webs: list[geometry.Web], places: list[float], thickness: float | None) -> None:
            webs[:] = [
                replace(w, thickness=max(w.thickness, thickness or 0)) if w.at in places else w
                for w in webs
            ]

        if hub := spec.hub:
            behind = sum(web.at <= spec.root_lead for web in vertical)
            thicken(
                vertical,
                [web.at for web in vertical[max(behind - 1, 0) : behind + 1]],
                hub.vertical_webs,
            )
            thicken(horizontal, [hub.top, hub.bottom], hub.horizontal_webs)
            common["hub"] = geometry.HubBay(
                hub.top, hub.bottom, hub.plating, self.spec.stock.diameter
            )
        if cut := spec.cut_out:
            thicken(horizontal, [cut.bottom], cut.floor_plate)
            common["cut_out"] = geometry.CutOut(cut.top, cut.bottom, cut.radius)
        if coupling.length:
            common["top_flange"] = coupling.length, coupling.width or self.spec.stock.diameter
        return geometry.Blade(
            **common,
            profile=geometry.Offsets(spec.offsets)
            if spec.offsets
            else geometry.Naca.named(spec.profile),
            top_plate=spec.top_plate,
            bottom_plate=spec.bottom_plate,
            vertical_webs=tuple(vertical),
            horizontal_webs=tuple(horizontal),
            bottom_flange=(pintle.flange.length, pintle.flange.width) if pintle else None,
        )

    def _flange_keys(
        self, key: str, spec: schema_couplings.Flange | schema_couplings.Coupling
    ) -> dict[str, Any]:
        keys = spec.model_dump(
            include={"length", "width", "height", "thickness"}, exclude_none=True
        )
        if bolts := spec.bolts:
            keys["bolts"] = geometry.Bolts(
                bolts.diameter, bolts.at, self.steel(f"{key}.bolts", bolts.material)
            )
        return keys | {"material": self.steel(key, spec.material)}

    def _coupling(self, blade: AnyBlade) -> dict[str, Any]:
        spec = self.spec.coupling
        keys = self._flange_keys("coupling", spec)
        if isinstance(blade, geometry.Blade) and (bay := blade.hub):
            bottom, top = feet(blade)[0], -bay.top - blade.plate_at(bay.top)[1] / 2
            assert spec.taper
            room = blade.room_at_stock(bottom, top)._asdict()
            return {"hub": geometry.Hub(**keys, **room, length=top - bottom, taper=spec.taper)}
        return (
            {"palms": geometry.VerticalFlange(**keys)}
            if spec.height
            else {"flange": geometry.Flange(**keys)}
        )

    def _stock(self, spec: schema.Stock, blade: AnyBlade) -> geometry.Stock:
        material = self.steel("stock", spec.material)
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
            start = max([upper.top, *(step.z + step.length for step in steps)])
            cone = min(3 * abs(reached - diameter), 0.8 * (tiller.bottom - start))
            steps.append(geometry.Step(tiller.bottom - cone, diameter, cone))
        return geometry.Stock(
            **self._coupling(blade),
            diameter=spec.diameter,
            bore=spec.bore or 0.0,
            material=material,
            fillet=spec.fillet,
            bottom=feet(blade)[0],
            top=tiller.top,
            steps=tuple(steps),
            neck_bearing=_seat(spec.neck_bearing),
            upper_bearing=upper,
            tiller=tiller,
        )

    def _pintle(self, spec: schema.Pintle, blade: AnyBlade) -> geometry.Pintle:
        return geometry.Pintle(
            diameter=spec.diameter,
            material=self.steel("pintle", spec.material),
            flange=geometry.Flange(**self._flange_keys("pintle.flange", spec.flange)),
            fillet=spec.fillet,
            foot=feet(blade)[1],
            bearing=_seat(spec.bearing),
        )

    def _gudgeon(self) -> dict[str, Any]:
        pintle = self.spec.pintle
        assert pintle
        return {"bore": _bore(pintle.bearing, pintle.diameter), "bearing": _seat(pintle.bearing)}

    def _sole_piece(self, spec: schema.SolePiece, blade: AnyBlade) -> geometry.SolePiece:
        return geometry.SolePiece(
            **spec.section.model_dump(),
            **self._gudgeon(),
            length=spec.length,
            gudgeon_diameter=spec.gudgeon_diameter,
            material=self.steel("sole_piece", spec.material, forged=False),
        )

    def _horn(self, spec: schema.Horn, blade: AnyBlade) -> geometry.Horn:
        keys = spec.model_dump(exclude={"material_factor", "grade"})
        head, stock = blade.strips[-1], self.spec.stock
        keys["clearance"] = spec.clearance or _HORN_GAP - min(
            float(blade.x_at(head.fore, z)) for z in head[:2]
        )
        keys["material"] = self.steel("horn", spec.material, forged=False)
        if self.spec.rudder.arrangement == "semi-spade, two pintles":
            keys |= {
                "upper_bearing": _seat(stock.neck_bearing),
                "upper_bore": _bore(stock.neck_bearing, stock.diameter),
            }
        return geometry.Horn(**keys, **self._gudgeon())

    def _trunk(self, spec: schema.Trunk, stock: geometry.Stock) -> geometry.Trunk:
        neck = self.spec.stock.neck_bearing
        return geometry.Trunk(
            top=spec.top,
            wall=spec.wall,
            bore=_bore(neck, float(stock.diameter_at(neck.z))),
            bearing=_seat(neck),
            brackets=geometry.Brackets(**spec.brackets.model_dump()) if spec.brackets else None,
            material=self.steel("trunk", spec.material, forged=False),
        )

    def _tiller(self, spec: schema_couplings.TillerArm, stock: geometry.Stock) -> geometry.Tiller:
        seat = stock.seats["tiller"]
        keys = spec.model_dump(exclude={"key"})
        keys["material"] = self.steel("tiller", spec.material)
        gear = self.spec.steering and self.spec.steering.type
        keys["one_ram"] = gear == schema_couplings.ONE_RAM
        if gear == schema_couplings.TWO_RAMS:
            keys["points"] = "both"
        return geometry.Tiller(**keys, seat=seat, bore=float(stock.diameter_at(seat.z)))


def _seat(bearing: schema.Bearing) -> geometry.Seat:
    return geometry.Seat(bearing.z, bearing.length)


def _bore(bearing: schema.Bearing, shaft: float) -> float:
    return max(bearing.diameter or 0.0, shaft) + 2 * (bearing.thickness or 0.0)


def _webs(spec: schema.Webs | None, reach: float) -> list[geometry.Web]:
    if spec is None:
        return []
    count = spec.count or 0
    places = spec.at or [round(reach * (index + 1) / (count + 1), 6) for index in range(count)]
    return [geometry.Web(at, spec.thickness) for at in sorted(places)]
