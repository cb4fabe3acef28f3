// What CUDA makes of the same card, to set beside `forcemap bench`: baseline EDGES POSITIONS
//
// EDGES is from `forcemap generate`, and POSITIONS its layout in 2D. The nodes are stored in the
// order that the GPU solver gives them. This is no cuGraph, and supports no claim about it.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cub/device/device_radix_sort.cuh>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

constexpr uint32_t WIDE = 256;
// As in `src/engine/solver/gpu`: the ceilings' buffers, the run in which rows go by length, and the keys.
constexpr uint32_t CEILING_VECTORS = 1 << 23;
constexpr size_t WINDOW = 1024;
constexpr int AXIS_BITS = 20, SLOT_BITS = 24;
// All pairs of more nodes would take too long.
constexpr size_t MOST_FOR_ALL_PAIRS = 250000;

[[noreturn]] void fail(const std::string &cause) {
    fprintf(stderr, "error: %s\n", cause.c_str());
    exit(1);
}

void check(cudaError_t status) {
    if (status != cudaSuccess) fail(cudaGetErrorString(status));
}

template <typename T> T *on_device(const std::vector<T> &values) {
    T *copy;
    check(cudaMalloc(&copy, values.size() * sizeof(T)));
    check(cudaMemcpy(copy, values.data(), values.size() * sizeof(T), cudaMemcpyHostToDevice));
    return copy;
}

// The median milliseconds of one launch, by events, after a lap that warms the card up.
template <typename Launch> float median_ms(int repeats, Launch launch) {
    cudaEvent_t start, end;
    check(cudaEventCreate(&start));
    check(cudaEventCreate(&end));
    std::vector<float> laps(6);
    for (float &lap : laps) {
        check(cudaEventRecord(start));
        for (int repeat = 0; repeat < repeats; repeat++) launch();
        check(cudaEventRecord(end));
        check(cudaEventSynchronize(end));
        check(cudaGetLastError());
        check(cudaEventElapsedTime(&lap, start, end));
    }
    std::sort(laps.begin() + 1, laps.end());
    return laps[3] / repeats;
}

__device__ uint32_t own_index() { return blockIdx.x * WIDE + threadIdx.x; }

__global__ void copy(const float4 *original, float4 *copied) { copied[own_index()] = original[own_index()]; }

__global__ void gather(const float4 *original, float4 *copied) {
    uint32_t x = own_index();
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    copied[own_index()] = original[(x ^ (x >> 16)) % CEILING_VECTORS];
}

__global__ void empty(float4 *copied) { copied[0].x += 1; }

// A body is its x, y, z and mass.
__global__ void attract(uint32_t nodes, const float4 *bodies, const uint32_t *rows, const uint32_t *links,
                        float4 *forces) {
    uint32_t node = own_index();
    if (node >= nodes) return;
    float4 own = bodies[node], sum = {};
    for (uint32_t entry = rows[node]; entry < rows[node + 1]; entry++) {
        float4 other = bodies[links[entry]];
        sum.x += other.x - own.x, sum.y += other.y - own.y, sum.z += other.z - own.z;
    }
    forces[node] = sum;
}

__global__ void repel_all_pairs(uint32_t nodes, const float4 *bodies, float4 *forces) {
    __shared__ float4 tile[WIDE];
    float4 own = bodies[min(own_index(), nodes - 1)], sum = {};
    for (uint32_t first = 0; first < nodes; first += WIDE) {
        tile[threadIdx.x] = first + threadIdx.x < nodes ? bodies[first + threadIdx.x] : float4{};
        __syncthreads();
        for (const float4 &other : tile) {
            float x = own.x - other.x, y = own.y - other.y;
            float factor = __fdividef(other.w, fmaxf(x * x + y * y, 1e-20f));
            sum.x += x * factor, sum.y += y * factor;
        }
        __syncthreads();
    }
    if (own_index() < nodes) forces[own_index()] = sum;
}

void time_ceilings() {
    std::vector<float4> zeros(CEILING_VECTORS);
    float4 *original = on_device(zeros), *copied = on_device(zeros);
    float copying = median_ms(100, [&] { copy<<<CEILING_VECTORS / WIDE, WIDE>>>(original, copied); });
    float gathering = median_ms(100, [&] { gather<<<CEILING_VECTORS / WIDE, WIDE>>>(original, copied); });
    printf("| A copy | %.1f GB/s |\n", 2.0 * sizeof(float4) * CEILING_VECTORS / copying / 1e6);
    printf("| A random gather | %.2f billion/s |\n", CEILING_VECTORS / gathering / 1e6);
    printf("| An empty dispatch | %.4f ms |\n", median_ms(1000, [&] { empty<<<1, 1>>>(copied); }));

    const int trips = 100;
    auto started = std::chrono::steady_clock::now();
    for (int trip = 0; trip < trips; trip++) {
        empty<<<1, 1>>>(copied);
        check(cudaDeviceSynchronize());
    }
    std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - started;
    printf("| A round trip | %.4f ms |\n", taken.count() / trips);
}

struct Graph {
    std::vector<float4> bodies;
    std::vector<std::vector<uint32_t>> neighbors;
};

Graph read_graph(const char *edges, const char *positions) {
    Graph graph;
    std::ifstream table(positions), list(edges);
    uint32_t node, other;
    float x, y;
    for (std::string line; std::getline(table, line);) {
        if (sscanf(line.c_str(), "%u,%f,%f", &node, &x, &y) != 3) continue;
        graph.bodies.resize(std::max<size_t>(graph.bodies.size(), node + 1));
        graph.bodies[node] = {x, y, 0, 1};
    }
    if (graph.bodies.empty()) fail(std::string(positions) + " has no rows of id,x,y");
    graph.neighbors.resize(graph.bodies.size());
    for (std::string line; std::getline(list, line);) {
        if (sscanf(line.c_str(), "%u %u", &node, &other) != 2) continue;
        if (std::max(node, other) >= graph.bodies.size()) fail("the edge " + line + " has an end without a position");
        graph.neighbors[node].push_back(other), graph.neighbors[other].push_back(node);
        graph.bodies[node].w++, graph.bodies[other].w++;
    }
    return graph;
}

std::vector<uint64_t> morton_codes(const std::vector<float4> &bodies) {
    float4 low = bodies[0], high = bodies[0];
    for (const float4 &body : bodies) {
        low.x = std::min(low.x, body.x), low.y = std::min(low.y, body.y);
        high.x = std::max(high.x, body.x), high.y = std::max(high.y, body.y);
    }
    double scale = ((1 << AXIS_BITS) - 1) / double(std::max({high.x - low.x, high.y - low.y, 1e-15f}));
    std::vector<uint64_t> codes;
    for (const float4 &body : bodies) {
        uint64_t x = (body.x - low.x) * scale, y = (body.y - low.y) * scale, code = 0;
        for (int bit = 0; bit < AXIS_BITS; bit++) code |= ((x >> bit & 1) << 1 | (y >> bit & 1)) << 2 * bit;
        codes.push_back(code);
    }
    return codes;
}

// The node in each slot: along the Morton curve, and within each window the longest rows first.
std::vector<uint32_t> order_of(const Graph &graph, const std::vector<uint64_t> &codes) {
    std::vector<uint32_t> nodes(codes.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::stable_sort(nodes.begin(), nodes.end(), [&](uint32_t a, uint32_t b) { return codes[a] < codes[b]; });
    auto is_longer = [&](uint32_t a, uint32_t b) { return graph.neighbors[a].size() > graph.neighbors[b].size(); };
    for (size_t first = 0; first < nodes.size(); first += WINDOW) {
        std::stable_sort(nodes.begin() + first, nodes.begin() + std::min(nodes.size(), first + WINDOW), is_longer);
    }
    return nodes;
}

void time_passes(const Graph &graph) {
    std::vector<uint64_t> codes = morton_codes(graph.bodies), keys;
    std::vector<uint32_t> order = order_of(graph, codes), slots(order.size()), rows = {0}, links;
    std::vector<float4> bodies;
    uint32_t nodes = order.size(), workgroups = (nodes + WIDE - 1) / WIDE;
    for (uint32_t slot = 0; slot < nodes; slot++) slots[order[slot]] = slot;
    for (uint32_t node : order) {
        bodies.push_back(graph.bodies[node]);
        keys.push_back(codes[node] << SLOT_BITS | slots[node]);
        for (uint32_t other : graph.neighbors[node]) links.push_back(slots[other]);
        rows.push_back(links.size());
    }

    uint64_t *unsorted = on_device(keys), *sorted = on_device(keys);
    size_t bytes = 0;
    auto sort = [&](void *scratch) {
        check(cub::DeviceRadixSort::SortKeys(scratch, bytes, unsorted, sorted, int(nodes), SLOT_BITS, 64));
    };
    // Without scratch space, it only says how much it needs.
    sort(nullptr);
    char *scratch = on_device(std::vector<char>(bytes));
    printf("| CUB's sort of %u keys by 40 bits | %.4f ms |\n", nodes, median_ms(20, [&] { sort(scratch); }));

    float4 *stored = on_device(bodies), *forces = on_device(bodies);
    uint32_t *starts = on_device(rows), *ends = on_device(links);
    float pulling = median_ms(20, [&] { attract<<<workgroups, WIDE>>>(nodes, stored, starts, ends, forces); });
    printf("| A plain gather over %zu edges | %.4f ms |\n", links.size() / 2, pulling);
    if (nodes <= MOST_FOR_ALL_PAIRS) {
        float pushing = median_ms(1, [&] { repel_all_pairs<<<workgroups, WIDE>>>(nodes, stored, forces); });
        printf("| The repulsion of all pairs | %.3f ms |\n", pushing);
    }
}

int main(int count, char **arguments) {
    if (count != 3) fail("usage: baseline EDGES POSITIONS");
    Graph graph = read_graph(arguments[1], arguments[2]);
    cudaDeviceProp device;
    check(cudaGetDeviceProperties(&device, 0));
    printf("| CUDA on %s | |\n|---|---|\n", device.name);
    time_ceilings();
    time_passes(graph);
}
