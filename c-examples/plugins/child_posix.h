/* Runs a program for pace_fvs.c on Linux and macOS, in a process group of its own. */
#pragma once
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { OUTPUT, ERRORS, STREAMS, POLL_MILLISECONDS = 5 };

typedef struct {
    pid_t id;
    bool has_ended;
    struct pollfd pipes[STREAMS];
} child;

typedef void listener(void *context, int stream, const char *bytes, size_t count);

/* The words of `args`, ending with NULL, in one block that also holds their text. They are split at
 * spaces, and a backslash makes the next character plain. */
static char **split_command(const char *args) {
    size_t size = strlen(args) + 1, most_words = size / 2 + 1;
    char **words = calloc(1, most_words * sizeof *words + size);
    if (!words) return NULL;
    char **word = words, *text = (char *)(words + most_words);
    while (*(args += strspn(args, " "))) {
        *word++ = text;
        for (; *args && *args != ' '; args++) *text++ = *args == '\\' && args[1] ? *++args : *args;
        text++;
    }
    return words;
}

static FILE *temporary_file(void) {
    FILE *file = tmpfile();
    if (file) fcntl(fileno(file), F_SETFD, FD_CLOEXEC);
    return file;
}

/* A pipe that other programs do not inherit. */
static bool open_pipe(int ends[2]) {
#ifdef __APPLE__
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#else
    return pipe2(ends, O_CLOEXEC) == 0;
#endif
}

static void close_pipes(child *c) {
    for (int stream = 0; stream < STREAMS; stream++)
        if (c->pipes[stream].fd >= 0) close(c->pipes[stream].fd);
}

/* Returns NULL, or the cause of its failure. */
static const char *child_start(child *c, char *const *command, FILE *input) {
    int output[2] = {-1, -1}, errors[2] = {-1, -1};
    int error = open_pipe(output) && open_pipe(errors) ? 0 : errno;
    *c = (child){.pipes = {{output[0], POLLIN, 0}, {errors[0], POLLIN, 0}}};

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (!error) error = posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    if (!error) error = posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    if (!error) error = posix_spawn_file_actions_adddup2(&actions, errors[1], STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    if (!error) error = posix_spawnp(&c->id, command[0], &actions, &attributes, command, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);

    if (output[1] >= 0) close(output[1]);
    if (errors[1] >= 0) close(errors[1]);
    if (error) close_pipes(c);
    return error ? strerror(error) : NULL;
}

/* Leaves the child unreaped, so that its group id stays ours. */
static bool has_ended(pid_t id) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)id, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* Passes on what it prints within a moment. Returns false once it has ended and all is read. */
static bool child_listen(child *c, listener *hear, void *context) {
    /* What it started may hold the pipes open, and go on writing, after it has gone. */
    if (!c->has_ended && (c->has_ended = has_ended(c->id))) kill(-c->id, SIGKILL);
    bool closed = c->pipes[OUTPUT].fd < 0 && c->pipes[ERRORS].fd < 0;
    int ready = poll(c->pipes, STREAMS, c->has_ended ? 0 : closed ? 1 : POLL_MILLISECONDS);
    for (int stream = 0; stream < STREAMS && ready > 0; stream++) {
        if (!c->pipes[stream].revents) continue;
        char bytes[4096];
        ssize_t count = read(c->pipes[stream].fd, bytes, sizeof bytes);
        if (count > 0) {
            hear(context, stream, bytes, (size_t)count);
        } else if (count == 0 || errno != EINTR) {
            close(c->pipes[stream].fd);
            c->pipes[stream].fd = -1;
        }
    }
    return ready != 0 || !c->has_ended;
}

/* Kills what is left. Returns the exit code, or minus the signal that ended it. */
static int64_t child_finish(child *c) {
    int status = 0;
    kill(-c->id, SIGKILL);
    while (waitpid(c->id, &status, 0) < 0 && errno == EINTR) {}
    close_pipes(c);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}
