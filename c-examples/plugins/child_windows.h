/* Runs a program for pace_fvs.c on Windows, in a job object of its own. child_posix.h says what each function does. */
#pragma once
#define _CRT_SECURE_NO_WARNINGS
#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <io.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { OUTPUT, ERRORS, STREAMS, POLL_MILLISECONDS = 1, PIPE_BYTES = 1 << 16 };

typedef struct {
    HANDLE job, process, pipes[STREAMS];
    char cause[40];
} child;

typedef void listener(void *context, int stream, const char *bytes, size_t count);

/* Here a program splits its command line itself, with quotes around a word that has spaces. So this is one word. */
static char **split_command(const char *args) {
    char **words = calloc(1, 2 * sizeof *words + strlen(args) + 1);
    if (words) words[0] = strcpy((char *)(words + 2), args + strspn(args, " "));
    return words;
}

/* tmpfile would need the right to write to the root of the drive. */
static FILE *temporary_file(void) {
    wchar_t folder[MAX_PATH + 1], name[MAX_PATH];
    if (!GetTempPathW(MAX_PATH + 1, folder) || !GetTempFileNameW(folder, L"fvs", 0, name)) {
        errno = EACCES;
        return NULL;
    }
    return _wfopen(name, L"w+bND"); /* not inherited, and deleted once closed */
}

static void close_handles(HANDLE *handles, int count) {
    for (int i = 0; i < count; i++)
        if (handles[i]) CloseHandle(handles[i]);
}

static void close_child(child *c) {
    HANDLE handles[] = {c->job, c->process, c->pipes[OUTPUT], c->pipes[ERRORS]};
    close_handles(handles, 4);
}

/* Starts it paused. Of the host's handles it inherits only the three `streams`. Returns 0, or the number of the error. */
static DWORD create_process(const char *command, HANDLE streams[3], PROCESS_INFORMATION *started) {
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = streams[0],
                                            .hStdOutput = streams[1], .hStdError = streams[2]}};
    SIZE_T list_bytes = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &list_bytes);
    int length = (int)strlen(command) + 1;
    char *block = malloc(list_bytes + (size_t)length * sizeof(wchar_t));
    if (!block) return ERROR_OUTOFMEMORY;
    start.lpAttributeList = (LPPROC_THREAD_ATTRIBUTE_LIST)block;
    wchar_t *line = (wchar_t *)(block + list_bytes);
    DWORD flags = CREATE_SUSPENDED | CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT;
    bool has_list = InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &list_bytes);
    bool ok = has_list && MultiByteToWideChar(CP_UTF8, 0, command, -1, line, length) &&
              UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams,
                                        3 * sizeof *streams, NULL, NULL) &&
              CreateProcessW(NULL, line, NULL, NULL, TRUE, flags, NULL, NULL, &start.StartupInfo, started);
    DWORD error = ok ? 0 : GetLastError();
    if (has_list) DeleteProcThreadAttributeList(start.lpAttributeList);
    free(block);
    return error;
}

static const char *child_start(child *c, char *const *command, FILE *input) {
    *c = (child){.job = CreateJobObjectW(NULL, NULL)};
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    HANDLE self = GetCurrentProcess(), file = (HANDLE)_get_osfhandle(_fileno(input)), streams[3] = {NULL, NULL, NULL};
    bool ok = c->job && SetInformationJobObject(c->job, JobObjectExtendedLimitInformation, &limits, sizeof limits) &&
              DuplicateHandle(self, file, self, &streams[0], 0, TRUE, DUPLICATE_SAME_ACCESS);
    for (int stream = 0; stream < STREAMS && ok; stream++)
        ok = CreatePipe(&c->pipes[stream], &streams[1 + stream], NULL, PIPE_BYTES) &&
             SetHandleInformation(streams[1 + stream], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    PROCESS_INFORMATION started = {0};
    DWORD error = ok ? create_process(command[0], streams, &started) : GetLastError();
    if (!error && !AssignProcessToJobObject(c->job, started.hProcess)) {
        error = GetLastError();
        TerminateProcess(started.hProcess, 1);
    }
    if (!error) ResumeThread(started.hThread);
    c->process = started.hProcess;
    close_handles(&started.hThread, 1);
    close_handles(streams, 3);
    if (!error) return NULL;
    close_child(c);
    snprintf(c->cause, sizeof c->cause, "Windows error %lu", error);
    return error == ERROR_FILE_NOT_FOUND ? "there is no such program" : c->cause;
}

static bool child_listen(child *c, listener *hear, void *context) {
    bool has_ended = WaitForSingleObject(c->process, 0) == WAIT_OBJECT_0, has_read = false;
    /* What it started may hold the pipes open, and go on writing, after it has gone. */
    if (has_ended) TerminateJobObject(c->job, 1);
    for (int stream = 0; stream < STREAMS; stream++) {
        char bytes[4096];
        DWORD waiting = 0, count = 0;
        if (!PeekNamedPipe(c->pipes[stream], NULL, 0, NULL, &waiting, NULL) || waiting == 0) continue;
        if (!ReadFile(c->pipes[stream], bytes, sizeof bytes, &count, NULL)) continue;
        hear(context, stream, bytes, count);
        has_read = true;
    }
    if (!has_read) WaitForSingleObject(c->process, POLL_MILLISECONDS);
    return has_read || !has_ended;
}

static int64_t child_finish(child *c) {
    DWORD code = 1;
    TerminateJobObject(c->job, 1);
    WaitForSingleObject(c->process, INFINITE);
    GetExitCodeProcess(c->process, &code);
    close_child(c);
    return code;
}
