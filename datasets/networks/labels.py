"""Naming the nodes of formats that give them both an id and a label."""

from collections import Counter

from datasets.messages import listed, quoted


def names_from_labels(ids: list[str], labels: list[str], notices: list[str]) -> list[str]:
    """Labels, since users know nodes by them; but ids where the labels are missing or are mere categories."""
    labels = [label.strip() for label in labels]
    counts = Counter(filter(None, labels))
    if 2 * len(counts) <= counts.total():
        if counts:
            notices.append("Most labels repeat, so nodes are named by their ids.")
        return ids
    names = [label or node for node, label in zip(ids, labels, strict=True)]
    counts = Counter(names)
    if repeated := [name for name, count in counts.items() if count > 1]:
        notices.append(f"Added the id to labels that repeat: {listed(map(quoted, repeated))}.")
    return [f"{name} ({node})" if counts[name] > 1 else name for node, name in zip(ids, names, strict=True)]


def other_names(names: list[str], ids: list[str], labels: list[str]) -> dict[str, str]:
    """Each node by its id; or, where the ids are the names, by its label if no other node has that."""
    others = labels if names == ids else ids
    counts = Counter(others)
    return {other: name for other, name in zip(others, names, strict=True) if other and counts[other] == 1}
