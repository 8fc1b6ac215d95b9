// Wavetables in the server's buffers: the commands that fill them, and finding one to play.
// SPDX-License-Identifier: GPL-3.0-or-later

#pragma once

#include "SC_PlugIn.h"
#include "foldless.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>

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

std::atomic<const char*> complainant { "" };

// The type that a stage returns changed in SuperCollider 3.15.
auto printComplaint(World*, void* number) -> decltype(AsyncStageFn()(nullptr, nullptr)) {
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
    DoAsynchronousCommand(
        world, nullptr, nullptr, reinterpret_cast<void*>(static_cast<intptr_t>(buffer)), printComplaint, nullptr,
        nullptr, [](World*, void*) {}, 0, nullptr);
}

// Copies a table into a buffer, and frees it. The server swaps the new data in between blocks.
// Without a table the buffer stays as it was. Returns what to tell the user, if anything.
const char* store(World* world, SndBuf* buffer, FoldlessTable* table, const FoldlessReport& report) {
    size_t size = 0;
    const float* floats = foldless_table_floats(table, &size);
    const char* words = report.text;
    if (floats) {
        float* old = buffer->data;
        BufAlloc(buffer, 1, static_cast<int>(size), world->mSampleRate);
        if (buffer->data && buffer->data != old) {
            std::copy_n(floats, size, buffer->data);
            // supernova swaps these two.
            buffer->channels = 1;
            buffer->frames = buffer->samples;
        } else {
            buffer->data = old;
            words = "there is not enough memory for it";
        }
    }
    foldless_table_free(table);
    return words;
}

const char* advice(bool guessed) { return guessed ? "; give a frameSize to overrule that" : ""; }

// /b_gen bufnum foldlessRead path frameSize
void readTable(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    const char* path = arguments->gets();
    if (!path) {
        Print("foldlessRead: it takes a path and a frame size\n");
        return;
    }
    FoldlessReport report;
    FoldlessTable* table = foldless_table_read(path, arguments->geti(0), &report);
    const bool made = table != nullptr;
    const char* words = store(world, buffer, table, report);
    if (*words) {
        Print("foldlessRead: %s: %s%s\n", path, words, advice(made && words == report.text));
    }
}

// /b_gen bufnum foldlessPrepare sourceBufnum frameSize isWavetableFormat
void prepareTable(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    const int32_t number = arguments->geti(-1);
    const int32_t frameSize = arguments->geti(0);
    const bool pairs = arguments->geti(0) != 0;
    if (number < 0 || static_cast<uint32_t>(number) >= world->mNumSndBufs) {
        Print("foldlessPrepare: there is no buffer %d\n", number);
        return;
    }
    // Of several channels the first is taken. In Wavetable format a sample is the sum of a pair.
    const SndBuf* source = World_GetNRTBuf(world, static_cast<uint32_t>(number));
    const size_t channels = source->channels > 0 ? source->channels : 1;
    const size_t stride = pairs ? 2 * channels : channels;
    const size_t count = source->data ? static_cast<size_t>(source->samples) / stride : 0;
    auto* samples = static_cast<float*>(std::malloc((count + 1) * sizeof(float)));
    if (!samples) {
        Print("foldlessPrepare: buffer %d: there is not enough memory for it\n", number);
        return;
    }
    for (size_t index = 0; index < count; ++index) {
        const float* first = source->data + index * stride;
        samples[index] = pairs ? first[0] + first[channels] : first[0];
    }
    FoldlessReport report;
    FoldlessTable* table = foldless_table_prepare(samples, count, frameSize, &report);
    std::free(samples);
    const bool made = table != nullptr;
    const char* words = store(world, buffer, table, report);
    if (*words) {
        Print("foldlessPrepare: buffer %d: %s%s\n", number, words, advice(made && words == report.text));
    }
}

void defineTableCommands() {
    DefineBufGen("foldlessRead", readTable);
    DefineBufGen("foldlessPrepare", prepareTable);
}

} // namespace
