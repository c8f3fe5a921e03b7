"""The regions of a user's file, to choose supports and loads from."""

import fea
from fea.base.arrays import format_point
from fea.mesh.integration import samples_of
from rudderfea.report import tables


def region_table(mesh: fea.Mesh) -> tables.Table:
    """What each region is, and where."""
    rows = []
    for name, region in mesh.regions.items():
        if region.elements.size or region.facets or region.nodes.size:
            points = mesh.nodes[mesh.nodes_of(name)]
            what = (
                ", ".join([*(block.kind for block in mesh.blocks(region.elements)), *region.facets])
                or "nodes"
            )
            size = sum(float(part.weights.sum()) for part in samples_of(mesh, name))
            rows.append(
                (
                    name,
                    what,
                    f"{size:.5g}",
                    format_point(points.min(axis=0)),
                    format_point(points.max(axis=0)),
                )
            )
    return tables.Table("Regions", ("name", "of", "length, area or volume", "from", "to"), rows)
