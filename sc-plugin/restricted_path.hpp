// Keeps a path within the folder of `scsynth -P`, as /b_read does.
// SPDX-License-Identifier: GPL-3.0-or-later

#pragma once

#include "SC_PlugIn.h"

#include <algorithm>
#include <cstring>

namespace {

struct Path {
    char text[4096];
};

bool isSeparator(char letter) {
#ifdef _WIN32
    return letter == '/' || letter == '\\';
#else
    return letter == '/';
#endif
}

// supernova takes that option, but restricts nothing.
const char* restrictedFolder([[maybe_unused]] const World* world) {
#ifdef SUPERNOVA
    return nullptr;
#else
    return world->mRestrictedPath;
#endif
}

// A path that is not in the folder is taken to start from it, and each ".." is dropped.
// Returns false if that is too long.
bool restrictTo(const char* folder, const char* given, Path& path) {
    size_t length = std::strlen(folder);
    while (length > 0 && isSeparator(folder[length - 1])) {
        --length;
    }
    if (std::strncmp(given, folder, length) == 0 && isSeparator(given[length])) {
        given += length;
    }
    if (length + std::strlen(given) + 2 > sizeof path.text) {
        return false;
    }
    char* end = std::copy_n(folder, length, path.text);
    while (*given) {
        size_t part = 0;
        while (given[part] && !isSeparator(given[part])) {
            ++part;
        }
        if (part > 0 && !(part == 2 && given[0] == '.' && given[1] == '.')) {
            *end++ = '/';
            end = std::copy_n(given, part, end);
        }
        given += given[part] ? part + 1 : part;
    }
    *end = 0;
    return true;
}

} // namespace
