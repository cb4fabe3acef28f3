// Comparisons that run alike in Node and, passed as text, in a browser.

/** The largest error of each of Gephi's cases, as a share of its limit. */
export async function followGephi({ Layout, fixture, backend }) {
  const shares = {};
  for (const { name, settings, fixed, after } of fixture.cases) {
    const graph = {
      edges: fixture.edges.flatMap(([source, target]) => [source, target]),
      weights: fixture.edges.map((edge) => edge[2]),
      sizes: fixture.sizes,
      nodes: fixture.sizes.length,
      fixed: fixture.sizes.map((_, node) => fixed.includes(node)),
      positions: fixture.positions.flat(),
    };
    const layout = await Layout.create(graph, { ...settings, theta: 0, backend });
    let done = 0;
    shares[name] = 0;
    for (const [steps, limit] of [
      [1, 1e-5],
      [3, 2e-4],
      [10, 5e-3],
    ]) {
      const ending = await layout.run({ iterations: steps - done });
      if (ending.backend !== backend) throw new Error(`it ran on ${ending.backend}`);
      done = ending.iteration;
      const [found, expected] = [await layout.positions(), after[steps].flat()];
      const error = Math.max(...expected.map((x, at) => Math.abs(x - found[at])));
      shares[name] = Math.max(shares[name], error / Math.max(...expected.map(Math.abs)) / limit);
    }
    layout.close();
  }
  return shares;
}

/** The difference from the reference after three exact steps of each model, as a share of its limit. */
export async function followReference({ layout, backend }) {
  const edges = Array.from({ length: 900 }, (_, end) => (end % 2 ? (end * end) % 97 : end % 301));
  const models = [
    "forceatlas2",
    "neighbor-embedding",
    "spring",
    "yifan-hu",
    "fruchterman-reingold",
  ];
  const shares = {};
  for (const [model, dimensions] of [...models.map((model) => [model, 2]), [models[0], 3]]) {
    const options = { model, dimensions, theta: 0, init: "random", iterations: 3 };
    if (model === "spring") options.moveByRounds = true;
    const expected = (await layout({ edges }, { ...options, backend: "reference" })).positions;
    const found = (await layout({ edges }, { ...options, backend })).positions;
    const error = Math.max(...expected.map((x, at) => Math.abs(x - found[at])));
    shares[`${model} in ${dimensions}D`] = error / Math.max(...expected.map(Math.abs)) / 1e-3;
  }
  return shares;
}

export function failures(shares, count) {
  const entries = Object.entries(shares);
  return entries.length === count ? entries.filter(([, share]) => !(share <= 1)) : entries;
}
