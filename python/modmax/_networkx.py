"""The backend of NetworkX, for calls with backend="modmax"."""

import inspect
from typing import Any

from modmax._errors import warn
from modmax._graphs import find_misspelling
from modmax._result import Result
from modmax._solvers import detect

# Leiden is Louvain with a further step, and so serves for both.
_OPTIONS: dict[str, dict[str, Any]] = {
    "louvain_communities": {"method": "leiden"},
    "leiden_communities": {"method": "leiden"},
    "greedy_modularity_communities": {"method": "cnm", "cnm_ties": "order"},
}
_HONOURED = "G", "weight", "resolution", "seed", "metric", "backend"
# These are honoured only at their defaults. Any other, as of a later NetworkX, may change the objective even there.
_AT_DEFAULT = "threshold", "max_level", "theta", "cutoff", "best_n"
# NetworkX's CPM differs from ours by a factor and a constant, which change no optimum.
_METRICS = "modularity", "cpm"
_LEAST_RESOLUTION = 1e-12
_GREATEST_RESOLUTION = 1e12
# These tests of NetworkX expect what its own random choices give with their seeds.
_SEEDED_TESTS = {
    "test_louvain.py": (
        "test_karate_club_partition",
        "test_undirected_selfloops",
        "test_none_weight_param",
        "test_petersen",
    ),
    "test_leiden.py": (
        "test_expected_stable_across_code_changes_cpm",
        "test_resolution_kwarg_cpm[Graph]",
        "test_undirected_selfloops[cpm]",
    ),
}


class BackendGraph:
    """Holds the caller's graph. Converting it anew costs little, and no cached copy can go stale."""

    __networkx_backend__ = "modmax"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())


def _bind(name: str, args: Any, kwargs: Any) -> tuple[dict[str, Any], str | None]:
    """Returns all arguments by name, and the reason to decline them if there is one."""
    import networkx

    signature = inspect.signature(getattr(networkx.community, name))
    bound = signature.bind(*args, **kwargs)
    bound.apply_defaults()
    given = dict(bound.arguments)
    # NetworkX gathers here the keywords that the function does not have.
    if unknown := given.pop("backend_kwargs", None):
        return given, f"{name} has no argument {min(unknown)}"
    for argument, value in given.items():
        is_default = argument in _AT_DEFAULT and value == signature.parameters[argument].default
        if argument not in _HONOURED and not is_default:
            return given, f"modmax cannot honour {argument}"
    if given.get("metric", "modularity") not in _METRICS:
        return given, f"modmax has no metric {given['metric']!r}"
    if not _LEAST_RESOLUTION <= given["resolution"] <= _GREATEST_RESOLUTION:
        return given, "the resolution is out of range"
    if callable(given["weight"]):
        return given, "weight cannot be a function"
    return given, None


def _detect(name: str, args: Any, kwargs: Any) -> Result:
    """Declines by itself too, since NetworkX 3.2 takes the reason that can_run gives for a yes."""
    given, objection = _bind(name, args, kwargs)
    if objection:
        raise NotImplementedError(objection)
    graph = Backend.convert_to_nx(given["G"])
    weight = given["weight"]
    if complaint := find_misspelling(graph, weight):
        warn(f"{complaint}, so each weighs 1, as in NetworkX")
        weight = None
    if weight is not None and any(w < 0 for *_, w in graph.edges(data=weight, default=1)):
        raise NotImplementedError("a weight is negative")
    seed = given.get("seed")
    if hasattr(seed, "randint"):
        seed = int(given["seed"].randint(0, 2**31 - 2))
    options: dict[str, Any] = _OPTIONS[name] | {"objective": given.get("metric"), "seed": seed}
    return detect(graph, weight=weight, resolution=given["resolution"], quiet=True, **options)


def _by_last_vertex(result: Result) -> list[set[Any]]:
    return [result.communities[label] for label in reversed(dict.fromkeys(result.labels[::-1].tolist()))]


class Backend:
    @staticmethod
    def convert_from_nx(graph: Any, *_: Any, **__: Any) -> BackendGraph:
        return BackendGraph(graph)

    @staticmethod
    def convert_to_nx(value: Any, *_: Any, **__: Any) -> Any:
        return value.graph if isinstance(value, BackendGraph) else value

    @staticmethod
    def can_run(name: str, args: Any, kwargs: Any) -> bool | str:
        """Returns the reason if it cannot. The weights are looked at only in the call, so that is done once."""
        if name not in _OPTIONS:
            return False
        _, objection = _bind(name, args, kwargs)
        return objection or True

    @staticmethod
    def louvain_communities(*args: Any, **kwargs: Any) -> list[set[Any]]:
        return _by_last_vertex(_detect("louvain_communities", args, kwargs))

    @staticmethod
    def leiden_communities(*args: Any, **kwargs: Any) -> list[set[Any]]:
        return _by_last_vertex(_detect("leiden_communities", args, kwargs))

    @staticmethod
    def greedy_modularity_communities(*args: Any, **kwargs: Any) -> list[frozenset[Any]]:
        # NetworkX has the largest first, and those of one size by their last vertex.
        return sorted(map(frozenset, _by_last_vertex(_detect("greedy_modularity_communities", args, kwargs))), key=len, reverse=True)

    @staticmethod
    def on_start_tests(items: list[Any]) -> None:
        import pytest

        for item in items:
            if item.name in _SEEDED_TESTS.get(item.path.name, ()):
                item.add_marker(pytest.mark.xfail(reason="it expects what NetworkX's own random choices give"))
