"""Where the claims and their arrows stand in the page's graph."""

from typing import NamedTuple

from reflam.report.topics import TOPICS, Topic

NODE = (204, 46)
_CELL = (200, 88)
_MARGIN = 6


class Node(NamedTuple):
    topic: Topic
    x: float  # of its middle
    y: float  # of its top


class Edge(NamedTuple):
    source: str
    target: str
    path: str


NODES = {
    topic.id: Node(
        topic,
        _MARGIN + NODE[0] / 2 + round(topic.grid[0] * _CELL[0]),
        _MARGIN + topic.grid[1] * _CELL[1],
    )
    for topic in TOPICS.values()
    if topic.grid
}
SIZE = (
    max(node.x for node in NODES.values()) + NODE[0] / 2 + _MARGIN,
    max(node.y for node in NODES.values()) + NODE[1] + _MARGIN,
)


def _edge(start: Node, end: Node) -> Edge:
    """Runs down, crosses in the lowest gap between rows that keeps it clear of nodes, and on."""
    lean = max(-NODE[0] / 3, min(NODE[0] / 3, (end.x - start.x) / 6))
    x0, x1, gap = round(start.x + lean), round(end.x - lean), _CELL[1] - NODE[1]
    rows = range(round(end.y), round(start.y), -_CELL[1])
    y = next(y for y in rows if _clear(x0, start.y, y) and _clear(x1, y - 1, end.y))
    bend = f"V{y - gap}C{x0} {y - gap // 2} {x1} {y - gap // 2 - 12} {x1} {y - 8}"
    return Edge(start.topic.id, end.topic.id, f"M{x0} {start.y + NODE[1]}{bend}V{end.y - 2}")


def _clear(x: float, top: float, bottom: float) -> bool:
    reach = NODE[0] / 2 + _MARGIN
    return not any(top < node.y < bottom and abs(node.x - x) < reach for node in NODES.values())


EDGES = [_edge(NODES[name], node) for node in NODES.values() for name in node.topic.rests_on]
