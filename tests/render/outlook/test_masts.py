import pytest

from render.outlook.vessels.rigging import sails_of
from render.outlook.vessels.ships import meshes_of
from render.situation.vessel_geometry import geometry_of
from sim import load_ship
from sim.ship.description import FLEET
from tests.yard import launch, ship


def highest_spar(own):
    vessel, about = geometry_of(own), own.description
    meshes = [meshes_of(vessel).body, meshes_of(vessel).wheelhouse]
    if about.sails:
        meshes.append(sails_of(vessel, about.sails, about.hull.air_draught_m, launch(own).state()))
    return max(mesh.wires[:, [2, 5]].max() for mesh in meshes)


@pytest.mark.parametrize("name", FLEET.names())
def test_her_masthead_is_drawn_at_her_estimated_air_draught(name):
    own = load_ship(name)
    assert highest_spar(own) == pytest.approx(own.description.hull.air_draught_m, abs=0.01)


@pytest.mark.parametrize("metres", [18, 45])
def test_her_masthead_is_drawn_at_a_given_air_draught(metres):
    assert highest_spar(ship(hull={"air_draught_m": metres})) == pytest.approx(metres, abs=0.01)
