/* Stands in for a feedback-vertex-set solver of PACE, with the habit that its argument names. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef _WIN32
#include <windows.h>
#endif

enum { NAMES = 1 << 20 };

static unsigned parent[NAMES], seen[256][256];

static unsigned root(unsigned v) {
    while (parent[v]) v = parent[v] - 1;
    return v;
}

/* Prints an end of each edge that closes a cycle. Fails on a loop, or on a small parallel edge. */
static int solve(void) {
    for (unsigned u, v; scanf("%u %u", &u, &v) == 2;) {
        if (u == v || u >= NAMES || v >= NAMES || (u < 256 && v < 256 && (seen[u][v]++ || seen[v][u]++))) return 9;
        if (root(u) == root(v))
            printf("%u\r\n", u);
        else
            parent[root(u)] = root(v) + 1;
    }
    return 0;
}

/* Prints the tail of each arc that leads to a lower vertex, as a solver of PACE 2022 might. */
static int solve_digraph(void) {
    unsigned n, m, kind, arcs = 0;
    char line[4096];
    if (!fgets(line, sizeof line, stdin) || sscanf(line, "%u %u %u", &n, &m, &kind) != 3 || kind != 0) return 9;
    for (unsigned v = 1; v <= n; v++) {
        if (!fgets(line, sizeof line, stdin)) return 9;
        for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n"), arcs++) {
            unsigned head = (unsigned)atoi(word);
            if (head < 1 || head > n || head == v) return 9;
            if (head < v) printf("%u\n", v);
        }
    }
    return arcs == m ? 0 : 9;
}

int main(int argc, char **argv) {
    const char *habit = argc > 1 ? argv[1] : "";
    if (strcmp(habit, "chatty") == 0) {
        /* Far more than a pipe holds, on both outputs, before it reads anything. */
        for (int i = 0; i < 10000; i++) puts("# still thinking"), fputs("still thinking\n", stderr);
    } else if (strcmp(habit, "hang") == 0) {
#ifdef _WIN32
        Sleep(60000);
#else
        /* It and a child of its own hold the named pipe open for as long as they live. */
        signal(SIGTERM, SIG_IGN);
        FILE *lifeline = fopen(argv[2], "w");
        alarm(60);
        if (fork() == 0) alarm(60), fputc('!', lifeline), fflush(lifeline);
        for (;;) pause();
    } else if (strcmp(habit, "killed") == 0) {
        raise(SIGKILL);
#endif
    } else if (strcmp(habit, "2022") == 0) {
        return solve_digraph();
    } else if (strcmp(habit, "exit") == 0) {
        return fputs("first\nno licence", stderr), 3;
    } else if (strcmp(habit, "echo") == 0) {
        return fputs(argv[2], stdout), 0;
    }
    return solve();
}
