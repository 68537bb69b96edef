"""This module invents a plausible port: terminals at the deep quays, industry behind them, then town and country."""

import numpy as np
import shapely

from sim.geo.projection import Projection
from sim.importers.features import ImportedFeature, in_degrees, in_metres
from sim.importers.scenery.districts import districts_of, streets_and_buildings
from sim.importers.scenery.site import BuildingSite
from sim.importers.scenery.terminals import tank_farms, terminals

_SEED = 1


def invent_scenery(features: list[ImportedFeature]) -> list[ImportedFeature]:
    """Return only the new features, with the lowest ground first. The harbour's own feature must lead `features`.

    They belong before any real ground in the file, so that it lies on top of them.
    """
    origin = features[0][1]
    projection = Projection(origin.y, origin.x)
    shapes = in_metres(shapely.force_2d([shape for _, shape in features]), projection)
    site = BuildingSite([(about, shape) for (about, _), shape in zip(features, shapes, strict=True)])
    if site.waterside.is_empty:
        return []
    rng = np.random.default_rng(_SEED)
    port = terminals(site, rng)
    port += tank_farms(site, rng)
    districts = districts_of(site, [shape for about, shape in port if about["kind"] == "ground"], rng)
    grounds = [ground for district in districts for ground in site.ground(district.shape, district.use)]
    invented = site.ground_under_homes() + grounds + port + streets_and_buildings(site, districts, rng)
    drawn = in_degrees(np.array([shape for _, shape in invented], object), projection)
    return [(about | {"invented": True}, shape) for (about, _), shape in zip(invented, drawn, strict=True)]
