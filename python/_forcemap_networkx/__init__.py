"""What networkx asks of every backend while it is imported.

This is outside `forcemap`, so that `import networkx` loads neither numpy nor the engine.
"""


def info() -> dict[str, object]:
    return {
        "backend_name": "forcemap",
        "project": "forcemap",
        "package": "forcemap",
        "short_summary": "ForceAtlas2 for millions of edges, on any GPU or on the CPU.",
        "functions": {"forceatlas2_layout": {}},
    }
