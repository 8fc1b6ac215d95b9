// The commands that fill a buffer with a wavetable. The server runs them in order, off the audio thread.
// SPDX-License-Identifier: GPL-3.0-or-later

#pragma once

#include "SC_PlugIn.h"
#include "foldless.h"
#include "restricted_path.hpp"
#include "table_buffers.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr int32_t mostSamples = 1 << 22, longestFrame = 16384;
constexpr const char* noMemory = "there is not enough memory for it";

// The buffer that the last fill was for, unless that fill worked.
const SndBuf* unfilled = nullptr;

// Puts a table into a buffer, and frees it. The server swaps the new data in between blocks.
// Without a table the buffer stays as it was. `subject` starts anything that the user is told.
void store(World* world, SndBuf* buffer, FoldlessTable* table, const FoldlessReport& report, const char* command,
           const char* subject) {
    size_t size = 0;
    const float* floats = foldless_table_floats(table, &size);
    const char* words = report.text;
    const char* advice = foldless_table_frame_size_is_a_guess(table) ? "; give a frameSize to overrule that" : "";
    if (floats) {
        // Apart at first: supernova may yet be copying the buffer for an earlier command.
        SndBuf filled {};
        BufAlloc(&filled, 1, static_cast<int>(size), world->mSampleRate);
        if (filled.data) {
            std::copy_n(floats, size, filled.data);
            buffer->samplerate = filled.samplerate;
            buffer->sampledur = filled.sampledur;
            buffer->channels = 1;
            buffer->mask = filled.mask;
            buffer->mask1 = filled.mask1;
            buffer->frames = buffer->samples = filled.samples;
            buffer->data = filled.data;
            unfilled = nullptr;
        } else {
            words = noMemory;
            advice = "";
        }
    }
    foldless_table_free(table);
    if (*words) {
        Print("%s: %s: %s%s\n", command, subject, words, advice);
    }
}

// /b_gen bufnum foldlessRead path frameSize
void readTable(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    unfilled = buffer;
    const char* path = arguments->gets();
    if (!path) {
        Print("foldlessRead: it takes a path and a frame size\n");
        return;
    }
    Path restricted;
    if (const char* folder = restrictedFolder(world)) {
        if (!restrictTo(folder, path, restricted)) {
            Print("foldlessRead: the path is too long\n");
            return;
        }
        path = restricted.text;
    }
    FoldlessReport report;
    store(world, buffer, foldless_table_read(path, arguments->geti(0), &report), report, "foldlessRead", path);
}

// /b_gen bufnum foldlessPrepare sourceBufnum frameSize isWavetableFormat
void prepareTable(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    unfilled = buffer;
    const int32_t number = arguments->geti(-1);
    int32_t frameSize = arguments->geti(0);
    const bool pairs = arguments->geti(0) != 0;
    if (number < 0 || static_cast<uint32_t>(number) >= world->mNumSndBufs) {
        Print("foldlessPrepare: there is no buffer %d\n", number);
        return;
    }
    char subject[32];
    std::snprintf(subject, sizeof subject, "buffer %d", number);
    // Of several channels the first is taken. In Wavetable format a sample is the sum of a pair.
    const SndBuf* source = World_GetNRTBuf(world, static_cast<uint32_t>(number));
    const size_t channels = source->channels > 0 ? source->channels : 1;
    const size_t stride = pairs ? 2 * channels : channels;
    const size_t count = source->data ? static_cast<size_t>(source->samples) / stride : 0;
    if (pairs && frameSize == 0) {
        if (count > longestFrame) {
            Print("foldlessPrepare: %s: Wavetable format is one cycle, and a cycle takes a buffer of at most %d\n",
                  subject, 2 * longestFrame);
            return;
        }
        frameSize = static_cast<int32_t>(count);
    }
    auto* samples = static_cast<float*>(std::malloc((count + 1) * sizeof(float)));
    if (!samples) {
        Print("foldlessPrepare: %s: %s\n", subject, noMemory);
        return;
    }
    for (size_t index = 0; index < count; ++index) {
        const float* first = source->data + index * stride;
        samples[index] = pairs ? first[0] + first[channels] : first[0];
    }
    FoldlessReport report;
    FoldlessTable* table = foldless_table_prepare(samples, count, frameSize, &report);
    std::free(samples);
    store(world, buffer, table, report, "foldlessPrepare", subject);
}

// The samples that have come so far, of one table at a time.
struct Arriving {
    const SndBuf* buffer;
    float* samples;
    int32_t total, count;

    void drop() {
        std::free(samples);
        *this = {};
    }
} arriving {};

// /b_gen bufnum foldlessFrames frameSize total offset samples...
// Pieces follow each other from offset 0, and the last makes the table.
void takeFrames(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    unfilled = buffer;
    const int32_t frameSize = arguments->geti(0), total = arguments->geti(0), offset = arguments->geti(0);
    if (total < 1 || total > mostSamples) {
        Print("foldlessFrames: a table has from 1 to %d samples\n", mostSamples);
        return;
    }
    if (offset == 0) {
        arriving.drop();
        arriving = { buffer, static_cast<float*>(std::malloc(total * sizeof(float))), total, 0 };
    }
    const bool follows = arriving.samples && arriving.buffer == buffer && arriving.total == total && arriving.count == offset;
    int64_t end = offset;
    for (; arguments->remain() > 0 && end < total; ++end) {
        const float sample = arguments->getf();
        if (follows) {
            arriving.samples[arriving.count++] = sample;
        }
    }
    if (end < total) {
        return;
    }
    if (follows) {
        FoldlessReport report;
        FoldlessTable* table = foldless_table_prepare(arriving.samples, total, frameSize, &report);
        store(world, buffer, table, report, "foldlessFrames", "the table");
    } else {
        Print("foldlessFrames: %s\n", arriving.samples ? "part of the table was lost on the way; use TCP" : noMemory);
    }
    arriving.drop();
}

struct Question {
    int32_t buffer, id;
    char answer[96];
};

StageResult answer(World* world, void* data) {
    auto& question = *static_cast<Question*>(data);
    const bool exists = static_cast<uint32_t>(question.buffer) < world->mNumSndBufs;
    const SndBuf* buffer = exists ? World_GetNRTBuf(world, static_cast<uint32_t>(question.buffer)) : nullptr;
    const int size = buffer && buffer->data ? buffer->samples : 0;
    const FoldlessShape shape = foldless_floats_shape(size > 0 ? buffer->data : nullptr, size);
    std::snprintf(question.answer, sizeof question.answer, "foldlessQuery %d %d %d %d %d", question.id,
                  shape.frames > 0 && unfilled != buffer, static_cast<int>(shape.frames),
                  static_cast<int>(shape.frame_size), size);
    return true;
}

// /cmd foldlessQuery bufnum id
// Once all earlier commands are through, it replies /done "foldlessQuery id worked frames frameSize numFrames".
// A plugin can send a client nothing but that one string.
void query(World* world, void*, sc_msg_iter* arguments, void* replyAddress) {
    auto* question = static_cast<Question*>(RTAlloc(world, sizeof(Question)));
    if (question) {
        *question = { arguments->geti(-1), arguments->geti(0), "foldlessQuery" };
        const auto goOn = [](World*, void*) -> StageResult { return true; };
        DoAsynchronousCommand(world, replyAddress, question->answer, question, answer, goOn, goOn,
                              [](World* world, void* data) { RTFree(world, data); }, 0, nullptr);
    }
}

void defineTableCommands() {
    DefineBufGen("foldlessRead", readTable);
    DefineBufGen("foldlessPrepare", prepareTable);
    DefineBufGen("foldlessFrames", takeFrames);
    DefinePlugInCmd("foldlessQuery", query, nullptr);
}

} // namespace
