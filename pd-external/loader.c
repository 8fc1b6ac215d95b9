/* Installed under each object's name, so that [folder/Name~] works with no [declare]. It loads the
 * library that lies beside it: asking Pd would search the path, and might find another copy or a
 * patch of the same name. Pd calls "setup" in a file that has no setup function of its own name.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#define _GNU_SOURCE
#include <stddef.h>

enum { LONGEST_PATH = 4096, LONGEST_NAME = 64 };

static const char library[] = "foldless";

typedef void (*Function)(void);

#ifdef _WIN32
#include <windows.h>
#define EXPORTED __declspec(dllexport)
typedef wchar_t Letter;

static size_t own_path(Letter *path) {
    const DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    HMODULE self;
    return GetModuleHandleExW(flags, (const Letter *)library, &self) ? GetModuleFileNameW(self, path, LONGEST_PATH) : 0;
}

static Function in_library(const Letter *path, const char *name) {
    HMODULE module = LoadLibraryW(path);
    return module ? (Function)GetProcAddress(module, name) : NULL;
}

static Function in_pd(const char *name) {
    HMODULE pd = GetModuleHandleA("pd.dll");
    return (Function)GetProcAddress(pd ? pd : GetModuleHandleA("pd64.dll"), name);
}
#else
#include <dlfcn.h>
#include <stdio.h>
#define EXPORTED
typedef char Letter;

static size_t own_path(Letter *path) {
    Dl_info self;
    return dladdr(library, &self) ? (size_t)snprintf(path, LONGEST_PATH, "%s", self.dli_fname) : 0;
}

static Function in_library(const Letter *path, const char *name) {
    void *module = dlopen(path, RTLD_NOW);
    return module ? (Function)dlsym(module, name) : NULL;
}

static Function in_pd(const char *name) { return (Function)dlsym(RTLD_DEFAULT, name); }
#endif

/* Turns "folder/Name~.extension" into "folder/foldless.extension" and "Name~". */
static int split(const Letter *own, size_t length, Letter *beside, char *name) {
    size_t start = length, end, to = 0;
    while (start > 0 && own[start - 1] != '/' && own[start - 1] != '\\') {
        --start;
    }
    for (end = start; end < length && own[end] != '.' && end - start < LONGEST_NAME - 1; ++end) {
        name[end - start] = (char)own[end];
    }
    name[end - start] = 0;
    for (size_t from = 0; from < start; ++from) {
        beside[to++] = own[from];
    }
    for (const char *letter = library; *letter; ++letter) {
        beside[to++] = (Letter)*letter;
    }
    for (size_t from = end; from <= length; ++from) {
        beside[to++] = own[from];
    }
    return end > start;
}

EXPORTED void setup(void) {
    /* Pd tries a thousand times before it gives an object up. */
    static int complained;
    static Letter own[LONGEST_PATH], beside[LONGEST_PATH + sizeof library];
    char name[LONGEST_NAME] = "foldless";
    const size_t length = own_path(own);
    Function load = NULL, complain = in_pd("pd_error");
    if (length < LONGEST_PATH && split(own, length, beside, name)) {
        load = in_library(beside, "foldless_setup_object");
    }
    if (load) {
        ((void (*)(const char *))load)(name);
    } else if (complain && !complained) {
        complained = 1;
        ((void (*)(const void *, const char *, ...))complain)(
            NULL, "%s: the foldless library must lie in the same folder, and be of the same release", name);
    }
}
