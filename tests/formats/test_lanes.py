"""nav2's route graphs and Open-RMF's buildings."""

import math

import pytest
from format_samples import READERS, SAMPLES, durations, load_with, read_as, sample

from mapf_core import Agent, Between, InputError, load, save, solve

YARD, TOWER = SAMPLES / "yard.geojson", SAMPLES / "tower.building.yaml"


def trip(tmp_path, start, goal, **options):
    return load_with(tmp_path, TOWER, (start, goal), **options).agents[0]


def yard_with(tmp_path, old, new, **options):
    (tmp_path / "yard").write_text(sample("yard.geojson").replace(old, new))
    return load(tmp_path / "yard", k=1, **options)


@pytest.mark.parametrize(
    ("options", "seconds"),
    [({}, [8, 12, 5]), ({"speed": 2}, [4, 12, 2.5]), ({"weight": "cost"}, [8, 12, 7.5])],
)
def test_route_edges_are_one_way_and_keep_to_their_speed_limits(options, seconds):
    ways = [("dock", "1"), ("1", "2"), ("2", "dock")]
    assert durations(load(YARD, k=1, **options).domain) == dict(zip(ways, seconds, strict=True))


def test_route_nodes_are_called_by_name_or_id():
    assert READERS["yard.geojson"](YARD).agents == (Agent("dock", "2"), Agent("2", "dock"))


def test_levels_are_scaled_and_aligned_by_their_fiducials():
    at = load(TOWER, k=1).domain.position
    assert at("L1/3") == pytest.approx((4, -3, 0))
    # The upper image is shifted, turned by a right angle, and drawn twice as large.
    assert at("L2/0") == pytest.approx((6, 0, 6))
    assert at("ward") == pytest.approx((0, 0, 6))


def test_lanes_lifts_and_mutex_groups():
    tower = load(TOWER, k=1)
    seconds = durations(tower.domain)
    assert seconds["L1/1", "L1/2"] == seconds["L1/2", "L1/1"] == pytest.approx(4)
    assert seconds["L1/2", "L2/0"] == seconds["L2/0", "L1/2"] == 6
    assert ("L1/3", "café") in seconds and ("café", "L1/3") not in seconds
    assert tower.exclusive == ((Between("L1/1", "L1/3"),), ("L1/2", "L2/0"))
    assert tower.no_wait == ("L2/1",)


def test_a_lift_stops_only_where_it_has_doors(tmp_path):
    text = sample("tower.building.yaml").replace(", L2: [door]", "")
    assert ("L1/2", "L2/0") not in durations(read_as("tower.building.yaml", text, tmp_path).domain)


def test_levels_at_one_elevation_are_kept_apart(tmp_path):
    text = sample("tower.building.yaml").replace("elevation: 6", "elevation: 0")
    at = read_as("tower.building.yaml", text, tmp_path).domain.position
    assert math.dist(at("café"), at("ward")) == pytest.approx(5)


def test_waypoints_by_name_and_fleets_by_number_or_name(tmp_path):
    assert trip(tmp_path, "L1/0", "L2/store") == Agent("café", "L2/1")
    assert trip(tmp_path, "store", "closet", fleet=1) == Agent("store", "closet")
    assert trip(tmp_path, "store", "closet", fleet="cleaners") == Agent("store", "closet")
    with pytest.raises(InputError, match=r"line 1: .*called 'store'; say 'L1/3' or 'L2/1'"):
        trip(tmp_path, "café", "store")
    with pytest.raises(InputError, match="'closet' is a waypoint of fleet 1, not of fleet 0"):
        trip(tmp_path, "café", "closet")
    with pytest.raises(InputError, match=r"the fleets are 0 \('porters', 6 lanes\), 1"):
        load(TOWER, k=1, fleet=7)


def test_random_agents_take_one_place_in_each_group():
    for seed in range(10):
        tower = load(TOWER, k=6, seed=seed)
        for ends in zip(*((agent.start, agent.goal) for agent in tower.agents), strict=True):
            assert [len({*group} & {*ends}) for group in tower.exclusive] == [0, 1]


def test_a_navigation_graph_is_in_metres_already(tmp_path):
    (tmp_path / "0.yaml").write_text(
        "building_name: b\nlifts: {main: {position: [3, 4, 0], dims: [2, 2]}}\nlevels:\n"
        "  L1:\n    lanes: [[0, 1, {speed_limit: 0.5}], [1, 0, {}]]\n"
        "    vertices: [[0, 0, {name: dock}], [3, 4, {name: '', lift: main}]]\n"
        "  L2:\n    lanes: [[0, 1, {}]]\n"
        "    vertices: [[3, 4, {name: '', lift: main}], [3, 5, {name: desk}]]\n"
    )
    assert durations(load(tmp_path / "0.yaml", k=1).domain) == {
        ("dock", "L1/1"): 10,
        ("L1/1", "dock"): 5,
        ("L1/1", "L2/0"): 5,
        ("L2/0", "L1/1"): 5,
        ("L2/0", "desk"): 1,
    }


def test_a_building_reads_back_from_json(tmp_path):
    tower = READERS["tower.building.yaml"](TOWER)
    assert load(*save(tower, tmp_path / "tower.json")) == tower


@pytest.mark.parametrize(
    ("cost", "seconds"),
    [
        ('7.5, "overridable": false', 7.5),
        ('7.5, "overridable": true', 5),
        ("7.5", 5),
        ("0", 5),
        ('0, "overridable": false', 5),
    ],
)
def test_a_placeholder_for_a_cost_is_no_duration(cost, seconds, tmp_path):
    yard = yard_with(tmp_path, '7.5, "overridable": false', cost, weight="cost")
    assert durations(yard.domain)["2", "dock"] == seconds
    assert any("only a placeholder" in note for note in yard.notes) == (seconds == 5)


@pytest.mark.parametrize(
    "metadata",
    [
        '{"speed_limit": -1, "abs_speed_limit": -1.0}',
        '{"speed_limit": 150}',
        '{"speed_limits": 50, "startid": 2, "overridable": "no"}',
        '{"speed_limit": {"day": 50}, "abs_speed_limit": "slow", "cost": []}',
        '["anything"]',
    ],
)
def test_metadata_may_be_anything(metadata, tmp_path):
    yard = yard_with(tmp_path, '{"speed_limit": 50}', metadata)
    assert durations(yard.domain)["dock", "1"] == 4


@pytest.mark.parametrize(("x", "joined"), [(70.4, True), (70.6, False)])
def test_a_cabin_reaches_5_cm_beyond_its_walls(x, joined, tmp_path):
    text = sample("tower.building.yaml").replace("x: 60", f"x: {x}")
    tower = read_as("tower.building.yaml", text, tmp_path)
    assert (("L1/2", "L2/0") in durations(tower.domain)) == joined


def test_levels_without_elevations_go_in_natural_order(tmp_path):
    level = "{lanes: [[0, 1, {}]], vertices: [[0, 0, {lift: A}], [1, 0, {}]]}"
    (tmp_path / "0.yaml").write_text(f"levels: {{L10: {level}, L1: {level}, L2: {level}}}")
    graph = load(tmp_path / "0.yaml", k=1).domain
    assert graph.levels == {"L1": 0, "L2": 5, "L10": 10}
    assert ("L2/0", "L10/0") in durations(graph) and ("L1/0", "L10/0") not in durations(graph)


def test_agents_of_several_fleets_keep_to_their_own_lanes(tmp_path):
    porter = {"start": "café", "goal": "ward", "kind": "porters"}
    cleaner = {"start": "L1/store", "goal": "closet", "kind": "1"}
    tower = load_with(tmp_path, TOWER, porter, cleaner)
    assert {*tower.domain_for(1).vertices()} == {"L1/3", "closet"}
    assert solve(tower).sum_of_costs == 20 + 3
    assert load(*save(tower, tmp_path / "copy")) == tower
    with pytest.raises(InputError, match="not for the kind 'porters'"):
        load_with(tmp_path, TOWER, porter | {"goal": "closet"}, cleaner | {"goal": "L1/3"})
    with pytest.raises(InputError, match="give every agent its fleet"):
        load_with(tmp_path, TOWER, porter, ("L1/3", "L1/1"))


def test_coordinates_on_a_waypoint_mean_that_waypoint(tmp_path):
    assert trip(tmp_path, [4.004, -3], [0, 0, 6]) == Agent("L1/3", "ward")
    posed = load_with(tmp_path, YARD, ([4, 3, 1.57], [0, 0]))
    assert posed.agents == (Agent("2", "dock"),)
    assert any("yaw" in note for note in posed.notes)
    with pytest.raises(InputError, match=r"2 waypoints are at \[0, 0\]; say 'café' or 'ward'"):
        trip(tmp_path, [0, 0], "L1/3")


def test_other_coordinates_are_told_the_nearest_waypoint_and_move(tmp_path):
    with pytest.raises(InputError, match=r"line 1: .*the nearest is '1', 1 m away") as caught:
        load_with(tmp_path, YARD, ([3, 0], 2))
    assert '{"from": "dock", "to": "1", "elapsed": 6.0}' in str(caught.value)
