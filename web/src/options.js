// The options of a layout. The engine checks the settings.

import { whole } from "./graph.js";

/**
 * Each model takes its own settings, which the manual describes under their names in snake case.
 * @typedef {object} Settings
 * @property {"forceatlas2" | "neighbor-embedding" | "spring" | "yifan-hu" | "fruchterman-reingold"} [model]
 * @property {number | null} [scaling]
 * @property {number} [gravity]
 * @property {number} [edgeWeightInfluence]
 * @property {number} [jitterTolerance]
 * @property {number} [theta]
 * @property {boolean} [strongGravity]
 * @property {boolean} [linLog]
 * @property {boolean} [dissuadeHubs]
 * @property {boolean} [preventOverlap]
 * @property {boolean} [invertWeights]
 * @property {boolean} [normalizeWeights]
 * @property {number | null} [fixedSpeed]
 * @property {boolean} [rawWeights]
 * @property {boolean} [fitToFixed]
 * @property {number} [exaggeration]
 * @property {number} [stiffness]
 * @property {number} [edgeLength]
 * @property {number | null} [repulsion]
 * @property {number} [stepSize]
 * @property {number} [oscillationSensitivity]
 * @property {number} [rotationSensitivity]
 * @property {number} [rotationDamping]
 * @property {number} [shake]
 * @property {number} [finalTemperature]
 * @property {boolean | null} [moveByRounds]
 * @property {number} [relativeStrength]
 * @property {number} [cooling]
 * @property {number} [temperature]
 */

/**
 * @typedef {object} StartOptions
 * @property {"auto" | "gpu" | "cpu" | "reference"} [backend] "auto" takes a hardware GPU for a large graph.
 * @property {"auto" | "random" | "multilevel"} [init] Where nodes without a position start.
 * @property {number} [dimensions]
 * @property {number} [seed]
 * @property {boolean} [pack] Whether to pack the components at the end.
 * @property {import("./graph.js").Weight} [weight] For a graphology graph, where the default is "weight", or a file.
 */

/**
 * @typedef {object} Progress
 * @property {number} placed The share of the placement that is done, from 0 to 1.
 * @property {number} iteration
 * @property {number} movement The mean distance that a node moved in the last step.
 */

/**
 * @typedef {object} Control
 * @property {(progress: Progress) => void} [onProgress] Is called about ten times a second.
 * @property {AbortSignal} [signal] Cancels the work, whose promise then rejects with its reason.
 */

/**
 * @typedef {object} RunOptions
 * @property {number} [iterations] Take exactly so many steps. By default, run until settled.
 * @property {number} [maxIterations] The most steps of a run until settled. The default is 10,000.
 * @property {number} [timeLimit] In seconds.
 */

/**
 * @typedef {object} MapOptions
 * @property {number} [resolution] More gives more and smaller communities.
 * @property {boolean} [communities] Whether the files hold the regions. The default is true.
 * @property {string} [regionsBy] The node attribute whose values are the communities.
 * @property {string} [nameBy] The node attribute whose words name the regions.
 * @property {File} [names] A table of regions with names of your own.
 * @property {File} [nodes] A node table.
 * @property {string} [label] The node attribute that labels the nodes, or "id" or "none".
 * @property {string} [sizes] Radii by degree for the nodes of a file, such as "2..20".
 * @property {File} [previous] An earlier output with positions, whose arrangement and regions the map keeps.
 * @property {string[]} [outputs] The extensions of the files to make, such as "png" or "html".
 * @property {string} [colorBy] "community", "degree", "none" or a node attribute.
 * @property {string} [sizeBy] "degree", "none" or a node attribute.
 * @property {string} [background] "light", "dark" or "#rrggbb".
 * @property {number} [width] In pixels.
 * @property {number} [height] The default is the width.
 * @property {"categories" | "range"} [colorScale]
 * @property {number} [labels] The most labels to show.
 * @property {boolean} [legend]
 * @property {"main" | "all"} [frame]
 * @property {boolean} [atlas]
 * @property {boolean} [arrows]
 * @property {boolean} [edgeWidths]
 * @property {boolean} [routeEdges]
 * @property {string} [title] That of a web page.
 * @property {string[] | "all"} [pageAttributes] The node attributes that a web page holds, among which "id" names the ids.
 */

/**
 * What settles how a file is read. Each means what the command's flag does.
 * @typedef {object} ReadOptions
 * @property {string | number} [source]
 * @property {string | number} [target]
 * @property {string | number} [nodeKey]
 * @property {string | number} [sheet]
 * @property {"absolute" | "drop"} [negativeWeights]
 * @property {boolean} [skipIncomplete]
 * @property {boolean} [twoMode]
 * @property {string} [split]
 * @property {string | number} [coOccurrence]
 * @property {string} [format]
 * @property {"edges" | "matrix" | "adjacency-list"} [shape]
 * @property {boolean} [header]
 * @property {string} [delimiter]
 * @property {"point" | "comma"} [decimal]
 * @property {string} [encoding]
 */

/** The options that are checked here. The engine tells the others from the model's settings. */
const START = ["backend", "init", "dimensions", "seed", "pack"];
export const OF_MAP = [...START, "iterations", "maxIterations", "timeLimit"];

/**
 * @param {StartOptions & Settings} options
 * @param {string[]} names Those of the job that this call takes.
 */
export function splitOptions({ weight = "weight", ...options }, names = START) {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const own = Object.fromEntries(entries.filter(([name]) => names.includes(name)));
  /** @type {Choices} */
  const choices = { backend: "auto", dimensions: 2, ...own };
  whole(choices.dimensions, "dimensions", 16);
  whole(choices.seed ?? 0, "seed", Number.MAX_SAFE_INTEGER);
  checkRun(own);
  const settings = Object.fromEntries(entries.filter(([name]) => !names.includes(name)));
  return { choices, weight, settings: /** @type {Settings} */ (settings) };
}

/** @param {RunOptions} options */
export function checkRun({ iterations, maxIterations, timeLimit = Infinity }) {
  const name = iterations === undefined ? "maxIterations" : "iterations";
  whole(iterations ?? maxIterations ?? 0, name, Number.MAX_SAFE_INTEGER);
  if (!(timeLimit >= 0))
    throw new RangeError(`timeLimit is ${timeLimit}, but must not be negative`);
}

/** @typedef {{backend: string, dimensions: number} & Record<string, unknown>} Choices */
