// A graph as the caller gave it, checked and turned into the arrays that the engine takes.

/**
 * Nodes are numbered from 0. Among a node's numbers, NaN means that none is given.
 * @typedef {object} ArrayGraph
 * @property {ArrayLike<number>} edges A source and a target for each edge, one edge after another.
 * @property {number} [nodes] By default, one more than the highest node of an edge.
 * @property {ArrayLike<number>} [weights]
 * @property {boolean} [undirected] Whether A→B and B→A are one edge.
 * @property {ArrayLike<number>} [positions] Where the nodes start, one node after another.
 * @property {ArrayLike<number>} [masses]
 * @property {ArrayLike<number>} [sizes] Radii, for preventing overlap.
 * @property {ArrayLike<number | boolean>} [fixed]
 * @property {ArrayLike<string>} [labels] What a map calls the nodes.
 */

/** @typedef {Record<string, any>} Attributes */

/**
 * The part of a graphology graph that is read.
 * @typedef {object} GraphologyGraph
 * @property {string} type
 * @property {number} order
 * @property {number} size
 * @property {(visit: (key: string, attributes: any) => void) => void} forEachNode
 * @property {(visit: EdgeMapper<void>) => void} forEachEdge
 */

/**
 * @template T
 * @typedef {(edge: string, attributes: any, source: string, target: string, sourceAttributes: any, targetAttributes: any, undirected: boolean) => T} EdgeMapper
 */

/** @typedef {string | EdgeMapper<number> | null} Weight An edge attribute, a function, or none. */

/**
 * @param {unknown} graph
 * @returns {graph is GraphologyGraph}
 */
export function isGraphology(graph) {
  return typeof graph === "object" && graph !== null && "forEachEdge" in graph;
}

/**
 * @param {unknown} value
 * @param {string} name
 * @param {number} [most]
 */
export function whole(value, name, most = 2 ** 32 - 1) {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most)
    return value;
  throw new RangeError(`${name} is ${String(value)}, but must be a whole number from 0 to ${most}`);
}

/**
 * @param {ArrayLike<unknown> | undefined} values
 * @param {string} name
 */
export function reals(values, name) {
  if (values === undefined) return undefined;
  if (typeof values?.length !== "number") throw new TypeError(`${name} must be an array`);
  return Float32Array.from(values, (value, place) => {
    if (typeof value === "number" || typeof value === "boolean") return Number(value);
    throw new TypeError(`${name}[${place}] is ${String(value)}, but must be a number`);
  });
}

/**
 * @param {ArrayLike<number>} values
 * @param {string} name
 */
function wholes(values, name) {
  if (typeof values?.length !== "number") throw new TypeError(`${name} must be an array`);
  const copy = new Uint32Array(values.length);
  for (let place = 0; place < copy.length; place++) {
    copy[place] = values[place];
    if (copy[place] !== values[place]) whole(values[place], `${name}[${place}]`);
  }
  return copy;
}

/**
 * New nodes take the numbers after the last. Every number refers to the graph with those added and
 * none removed yet. Afterwards the nodes close ranks, keeping their order.
 * @typedef {object} Edit
 * @property {number | string[]} [addNodes] How many, or their keys.
 * @property {ArrayLike<number>} [addEdges] A source and a target for each. One that is there gains the weight.
 * @property {ArrayLike<number>} [weights] Those of the new edges.
 * @property {ArrayLike<number>} [removeNodes] Their edges go with them.
 * @property {ArrayLike<number>} [removeEdges] A source and a target for each.
 */

/**
 * The values of the engine's job.
 * @param {Edit} edit
 * @returns {[number, Uint32Array, Float32Array, Uint32Array, Uint32Array]}
 */
export function checkedEdit(edit) {
  const {
    addNodes = 0,
    addEdges = [],
    weights,
    removeNodes = [],
    removeEdges = [],
    ...rest
  } = edit;
  for (const name in rest) throw new TypeError(`an edit has no part called ${name}`);
  const [added, removed] = Object.entries({ addEdges, removeEdges }).map(([name, ends]) => {
    if (ends?.length % 2 === 1) throw new RangeError(`${name} must have two nodes for each edge`);
    return wholes(ends, name);
  });
  const count = added.length / 2;
  const all = reals(weights, "weights") ?? new Float32Array(count).fill(1);
  if (all.length !== count)
    throw new RangeError(`weights has ${all.length} entries for ${count} new edges`);
  const nodes = Array.isArray(addNodes) ? addNodes.length : whole(addNodes, "addNodes");
  return [nodes, added, all, wholes(removeNodes, "removeNodes"), removed];
}

/**
 * Copies, so that the caller's arrays are never changed or taken away.
 * @param {ArrayGraph} graph
 */
export function checked(graph) {
  if (typeof graph?.edges?.length !== "number" || graph.edges.length % 2 !== 0) {
    throw new TypeError(
      "a graph must be graphology's, or have an array edges with two nodes for each edge",
    );
  }
  const ends = wholes(graph.edges, "edges");
  let named = 0;
  for (const end of ends) named = Math.max(named, end + 1);
  return {
    nodes: whole(graph.nodes ?? named, "nodes"),
    ends,
    weights: reals(graph.weights, "weights"),
    undirected: Boolean(graph.undirected),
    positions: reals(graph.positions, "positions"),
    properties: {
      mass: reals(graph.masses, "masses"),
      size: reals(graph.sizes, "sizes"),
      fixed: reals(graph.fixed, "fixed"),
    },
  };
}

/** @typedef {ReturnType<typeof checked>} CheckedGraph */

/**
 * Reads the node attributes x, y, z, size and fixed.
 * @param {GraphologyGraph} graph
 * @param {Weight} weight
 * @param {number} dimensions
 */
export function fromGraphology(graph, weight, dimensions) {
  /** @type {Map<string, number>} */
  const numbers = new Map();
  const positions = new Float32Array(dimensions * graph.order);
  const [sizes, fixed] = [new Float32Array(graph.order), new Float32Array(graph.order)];
  graph.forEachNode((key, attributes) => {
    const node = numbers.size;
    numbers.set(key, node);
    ["x", "y", "z"].slice(0, dimensions).forEach((axis, place) => {
      const value = attributes[axis] ?? (axis === "z" ? 0 : NaN);
      if (typeof value !== "number") throw new TypeError(`the ${axis} of node ${key} is no number`);
      positions[dimensions * node + place] = value;
    });
    [sizes[node], fixed[node]] = [attributes.size ?? NaN, attributes.fixed ? 1 : 0];
  });

  const [edges, weights] = [new Uint32Array(2 * graph.size), new Float32Array(graph.size)];
  let count = 0;
  graph.forEachEdge((...entry) => {
    const [edge, attributes, source, target] = entry;
    const value = (typeof weight === "string" ? attributes[weight] : weight?.(...entry)) ?? 1;
    if (typeof value !== "number" || !(value >= 0)) {
      throw new RangeError(
        `the weight of edge ${edge} is ${typeof value === "string" ? `the text "${value}"` : value}, but must be a number that is not negative`,
      );
    }
    edges[2 * count] = numbers.get(source) ?? 0;
    edges[2 * count + 1] = numbers.get(target) ?? 0;
    weights[count++] = value;
  });
  const undirected = graph.type === "undirected";
  const arrays = { nodes: graph.order, edges, weights, undirected, positions, sizes, fixed };
  return { keys: [...numbers.keys()], graph: checked(arrays) };
}

/**
 * The nodes' ids, and then each plain attribute's name, its values, and whether they are text.
 * @param {ArrayGraph | GraphologyGraph} graph
 * @param {string[] | null} keys
 * @param {number} nodes
 */
export function describe(graph, keys, nodes) {
  /** @type {Attributes[]} */
  const rows = [];
  if (isGraphology(graph)) graph.forEachNode((_, attributes) => rows.push(attributes));
  else if (graph.labels && graph.labels.length !== nodes)
    throw new RangeError(`labels has ${graph.labels.length} entries for ${nodes} nodes`);
  else for (const label of Array.from(graph.labels ?? [])) rows.push({ label });
  const spelled = (/** @type {unknown} */ value) =>
    ["string", "number", "boolean"].includes(typeof value) ? String(value) : null;
  const columns = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const values = rows.map((row) => row[name]);
    return [name, values.map(spelled), values.some((value) => typeof value === "string")];
  });
  return [keys, ...columns];
}
