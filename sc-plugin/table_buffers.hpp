// Finds the wavetable in a buffer, for a UGen to play.
// SPDX-License-Identifier: GPL-3.0-or-later

#pragma once

#include "SC_PlugIn.h"

#include <algorithm>
#include <atomic>

// The server's macros call through this name.
static InterfaceTable* ft;

namespace {

// As foldless_render takes it.
struct Table {
    const float* floats;
    size_t size;
};

// A buffer can be freed or filled between any two blocks, so this is asked anew for each.
Table findTable(World* world, float number) {
    static const float nothing = 0.f;
    if (!(number >= 0.f)) {
        return { nullptr, 0 };
    }
    if (number < static_cast<float>(world->mNumSndBufs)) {
        const SndBuf& buffer = world->mSndBufs[static_cast<uint32_t>(number)];
        if (buffer.data && buffer.samples > 0) {
            return { buffer.data, static_cast<size_t>(buffer.samples) };
        }
    }
    return { &nothing, 0 };
}

// What a stage of an asynchronous command returns changed in SuperCollider 3.15.
using StageResult = decltype(AsyncStageFn()(nullptr, nullptr));

std::atomic<const char*> complainant { "" };

StageResult printComplaint(World*, void* number) {
    Print("%s: buffer %d holds no prepared table, so it is silent. Fill it with FoldlessTable, "
          "or with /b_gen foldlessRead or foldlessPrepare.\n",
          complainant.load(), static_cast<int>(reinterpret_cast<intptr_t>(number)));
    return false;
}

// Has another thread print, and only once when many voices lose one table in the same second.
void complainOfTable(World* world, const char* name, float number) {
    static std::atomic<int32_t> lastBuffer { -1 }, lastBlock { 0 };
    const auto buffer = static_cast<int32_t>(std::min(number, 1e9f));
    const bool same = lastBuffer.exchange(buffer) == buffer;
    const double blocks = static_cast<double>(world->mBufCounter) - lastBlock.exchange(world->mBufCounter);
    if (same && blocks * world->mBufLength < world->mSampleRate) {
        return;
    }
    complainant = name;
    void* data = reinterpret_cast<void*>(static_cast<intptr_t>(buffer));
#ifdef SUPERNOVA
    // Its queue of commands is not for calc functions, but its Print only hands the text to a thread.
    printComplaint(world, data);
#else
    DoAsynchronousCommand(world, nullptr, nullptr, data, printComplaint, nullptr, nullptr, [](World*, void*) {}, 0,
                          nullptr);
#endif
}

} // namespace
