// Pricing for directed.py. A cycle is rooted at its smallest vertex. Its profit is 1 less the duals of its vertices.
#include <algorithm>
#include <chrono>
#include <queue>
#include <tuple>
#include <vector>
using namespace std;

namespace {
enum Mode { BEST, DISJOINT, ALL }; // the best of each root, the same without overlap, or every one
const double NONE = -1e100;
int n, max_length; // 0 for no cap
vector<vector<int>> out, in;

double now() { return chrono::duration<double>(chrono::steady_clock::now().time_since_epoch()).count(); }

struct Pricer {
    const double *y;
    double threshold, deadline;
    int mode, *buffer; // cycles go to the buffer as: length, vertices
    long room, used = 0, steps = 0, root_steps = 0;
    bool stopped = false;
    double need = 0;               // the profit to beat at this root
    vector<vector<double>> rest{}; // rest[k][v]: most profit after v with at most k more vertices
    vector<int> path{}, best{}, touched{}, taken = vector<int>(n), near = taken, next = taken;

    void emit(const vector<int> &cycle) {
        stopped |= used + 1 + (long)cycle.size() > room;
        if (stopped) return;
        buffer[used++] = cycle.size();
        for (int v : cycle) buffer[used++] = v;
    }
    void relax(int k, int v, double gain) {
        if (!next[v]) next[v] = -1, touched.push_back(v);
        rest[k][v] = max(rest[k][v], gain);
    }
    // Under a cap: Bellman-Ford backwards from the vertices where a cycle may end.
    void fill_layers(int root) {
        for (size_t k = 1; k < rest.size(); k++)
            for (size_t i = 0, size = touched.size(); i < size; i++) {
                int v = touched[i];
                relax(k, v, rest[k - 1][v]);
                for (int u : in[v]) {
                    if (u < root) break;
                    if (!taken[u]) relax(k, u, rest[k - 1][v] - y[v]);
                }
            }
    }
    // Without a cap: Dijkstra backwards. Finds the best cycle, or in mode ALL fills rest[1].
    void dijkstra(int root) {
        priority_queue<tuple<double, int, int>> queue; // profit, minus hops, vertex
        for (queue.push({1 - y[root], 0, root}); !queue.empty() && get<0>(queue.top()) > need;) {
            auto [profit, hops, v] = queue.top();
            queue.pop();
            for (int u : in[v]) {
                if (u == root && mode != ALL) {
                    for (best = {root}; v != root; v = next[v] - 1) best.push_back(v);
                    need = profit;
                    return;
                }
                if (u <= root || taken[u] || next[u] > 0) continue;
                relax(1, u, profit - 1 + y[root]);
                next[u] = v + 1;
                queue.push({profit - y[u], hops - 1, u});
            }
        }
    }
    // Only chordless cycles matter: near[u] counts the arcs between u and the path.
    void mark(int v, int step) {
        for (int u : out[v]) near[u] += step;
        if (v != path[0])
            for (int u : in[v]) near[u] += step;
    }
    bool tired() { return !best.empty() && root_steps > 1000; }
    void extend(int v, int left, double profit) {
        if (++steps % 4096 == 0 && now() > deadline) stopped = true;
        root_steps++, path.push_back(v), taken[v] = 1;
        bool closes = rest[0][v] > NONE;
        if (closes && profit > need) {
            if (mode == ALL) emit(path);
            else best = path, need = profit;
        }
        if (left > 0 && !closes) {
            const vector<double> &after = rest[min<size_t>(left, rest.size()) - 1];
            mark(v, 1);
            for (int u : out[v])
                if (profit - y[u] + after[u] > need && !taken[u] && near[u] <= 1 && !stopped && !tired())
                    extend(u, left - 1, profit - y[u]);
            mark(v, -1);
        }
        path.pop_back(), taken[v] = 0;
    }
    // Prices one root and returns a bound on the profit of its cycles.
    double search(int root) {
        need = threshold, root_steps = 0, best.clear();
        for (int u : in[root])
            if (u >= root && !taken[u]) relax(0, u, 0);
        max_length ? fill_layers(root) : dijkstra(root);
        if (max_length || mode == ALL) extend(root, max_length ? max_length - 1 : n, 1 - y[root]);
        double bound = need;
        if (tired())
            for (int u : out[root]) bound = max(bound, 1 - y[root] - y[u] + rest.back()[u]);
        if (!best.empty()) emit(best);
        for (int v : best) taken[v] = mode == DISJOINT;
        for (int v : touched) {
            next[v] = 0;
            for (auto &layer : rest) layer[v] = NONE;
        }
        touched.clear();
        stopped |= now() > deadline;
        return bound;
    }
    double run() {
        double excess = 0;
        rest.assign(max_length ? max(max_length - 1, 1) : 2, vector<double>(n, NONE));
        for (int root = 0; root < n && !stopped; root++)
            if (!taken[root]) excess += search(root);
        return stopped ? -NONE : excess;
    }
};
} // namespace

// The arcs are distinct and sorted by tail.
extern "C" void load(int size, long m, const int *tail, const int *head, int length) {
    n = size, max_length = length, out.assign(n, {}), in.assign(n, {});
    while (m--) out[tail[m]].push_back(head[m]), in[head[m]].push_back(tail[m]);
}

// Lists cycles of profit above the threshold, and returns how much of the buffer they fill. In mode BEST, *excess
// bounds the sum over roots of the best profit. It is 1e100 if time or room ran out.
extern "C" long price(const double *y, double threshold, int mode, double seconds, int *buffer, long room,
                      double *excess) {
    Pricer pricer{y, threshold, now() + seconds, mode, buffer, room};
    *excess = pricer.run();
    return pricer.used;
}
