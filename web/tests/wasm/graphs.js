// A graph and measures of its drawing, for Node and for a browser.

/** Groups of twenty in a ring, as d3 wants them. */
export function groups(count) {
  const nodes = Array.from({ length: 20 * count }, (_, node) => ({
    id: `n${node}`,
    group: Math.floor(node / 20),
  }));
  const links = nodes.flatMap(({ id, group }, node) => {
    const others = [1, 3, 7].map((step) => 20 * group + ((node + step) % 20));
    if (node % 20 === 0) others.push((node + 30) % nodes.length);
    return others.map((other) => ({ source: id, target: `n${other}` }));
  });
  return { nodes, links };
}

export function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
}

/** The share of the nodes whose nearest is of their own group. */
export function purity(nodes) {
  const nearest = (node) =>
    nodes
      .filter((other) => other !== node)
      .reduce((a, b) => (distance(node, a) < distance(node, b) ? a : b));
  return nodes.filter((node) => nearest(node).group === node.group).length / nodes.length;
}

export function median(values) {
  return Float64Array.from(values).sort()[values.length >> 1];
}
