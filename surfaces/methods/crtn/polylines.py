"""Plain geometry on rows of points."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.float64]

SAME_PLACE_M = 1e-3


def distinct_points(line: ArrayLike) -> Points:
    """Rows of (x, y), without a point that repeats the one before it."""
    points = np.asarray(line, dtype=float)
    if not len(points):
        return np.empty((0, 2))
    points = points[:, :2]
    return points[np.concatenate([[True], np.abs(points[1:] - points[:-1]).max(axis=1) > 0])]


def chainages(points: Points) -> NDArray[np.float64]:
    """The distance along the line to each point."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*(points[1:, :2] - points[:-1, :2]).T))])


def densified(points: Points, step_m: float) -> Points:
    """The same line with points added so that none are more than `step_m` apart.

    >>> densified(np.array([[0.0, 0.0], [3.0, 0.0]]), 2)[:, 0].tolist()
    [0.0, 1.5, 3.0]
    """
    steps = points[1:] - points[:-1]
    counts = np.maximum(np.ceil(np.hypot(*steps.T) / step_m), 1).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / counts[edge]
    return np.vstack([points[edge] + steps[edge] * shares[:, None], points[-1:]])


def departures(points: Points) -> NDArray[np.float64]:
    """How far each point is from the straight stretch between the first and the last."""
    relative = points - points[0]
    chord = relative[-1]
    shares = np.clip(relative @ chord / max(chord @ chord, SAME_PLACE_M**2), 0, 1)
    return np.sqrt(((relative - shares[:, None] * chord) ** 2).sum(axis=1))


def corners(points: Points, tolerance_m: float) -> NDArray[np.bool_]:
    """Which points the Douglas-Peucker method keeps. Unlike Shapely's, this one sees heights too.

    >>> corners(np.array([[0, 0], [1, 0.01], [2, 0], [2, 5]]), 0.02).tolist()
    [True, False, True, True]
    """
    kept = np.zeros(len(points), dtype=bool)
    kept[[0, -1]] = True
    spans = [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            away = departures(points[first : last + 1])
            if away.max() > tolerance_m:
                middle = first + int(away.argmax())
                kept[middle] = True
                spans += [(first, middle), (middle, last)]
    return kept
