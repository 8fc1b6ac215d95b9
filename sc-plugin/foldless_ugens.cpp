// Registers each oscillator of the Foldless catalogue as a UGen, for scsynth or supernova.
// SPDX-License-Identifier: GPL-3.0-or-later

#include "SC_PlugIn.h"
#include "foldless.h"
#include "table_buffers.hpp"
#include "table_commands.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace {

// An input that has one value a block, while the UGen runs at audio rate.
struct Control {
    const float* wire;
    float last;
    uint8_t index;
    bool held;
    bool ramping;
};

struct Oscillator : Unit {
    FoldlessVoice* voice;
    float* out;
    uint32_t controlCount;
    uint8_t inputCount;
    bool hasSignals;
    FoldlessInput inputs[FOLDLESS_MAX_INPUTS];
    Control controls[FOLDLESS_MAX_INPUTS];
    void* memory;
    int32_t kind;
    // The UGen's input that holds a buffer number, before those of the catalogue; or none.
    const float* tableWire;
    // The buffer that it has last complained of, or else -1.
    float badTable;
};

// The calc functions take their length from the unit: another client may ask for demand rate,
// where the argument is no length.
void nextSilent(Oscillator* unit, int) {
    for (uint32_t output = 0; output < unit->mNumOutputs; ++output) {
        std::fill_n(OUT(output), BUFLENGTH, 0.f);
    }
}

// Returns whether any of them may differ from what it was in the last block.
inline bool followControls(Oscillator* unit) {
    bool changing = false;
    for (uint32_t slot = 0; slot < unit->controlCount; ++slot) {
        Control& control = unit->controls[slot];
        const float value = *control.wire;
        if (value == control.last && !control.ramping) {
            continue;
        }
        FoldlessInput& input = unit->inputs[control.index];
        if (control.held) {
            input.value = value;
        } else {
            foldless_follow_control(unit->voice, control.index, control.last, value, BUFLENGTH, &input);
        }
        control.last = value;
        control.ramping = input.step != 0.f;
        changing = true;
    }
    return changing;
}

// For a kind with one output and no table. In short blocks it pays not to have the inputs read again.
void next(Oscillator* unit, int) {
    if (followControls(unit) || unit->hasSignals || !foldless_try_repeat(unit->voice, unit->out, BUFLENGTH)) {
        foldless_process(unit->voice, unit->inputs, unit->inputCount, unit->out, BUFLENGTH);
    }
}

// From 0 to 1, for a UGen with this special index. It costs less than a MulAdd after it.
constexpr int16 unipolarIndex = 1;

inline void makeUnipolar(float* samples, int frames) {
    const auto shift = [](float sample) { return 0.5f * sample + 0.5f; };
    // Spelt out, this is done in vectors even at -O2.
    for (; frames >= 32; frames -= 32, samples += 32) {
#pragma GCC unroll 32
        for (int at = 0; at < 32; ++at) {
            samples[at] = shift(samples[at]);
        }
    }
    std::transform(samples, samples + frames, samples, shift);
}

void nextUnipolar(Oscillator* unit, int frames) {
    next(unit, frames);
    makeUnipolar(unit->out, BUFLENGTH);
}

void render(Oscillator* unit, size_t frames) {
    const float number = unit->tableWire ? *unit->tableWire : -1.f;
    const Table table = findTable(unit->mWorld, number);
    const int32_t status = foldless_render(unit->voice, unit->inputs, unit->inputCount, table.floats, table.size,
                                           unit->mOutBuf, unit->mNumOutputs, frames);
    if (status != FOLDLESS_STATUS_BAD_TABLE) {
        unit->badTable = -1.f;
    } else if (unit->badTable != number) {
        unit->badTable = number;
        complainOfTable(unit->mWorld, foldless_kind_name(unit->kind), number);
    }
}

// For any kind.
void nextWhole(Oscillator* unit, int) {
    followControls(unit);
    render(unit, BUFLENGTH);
}

void silence(Oscillator* unit, int32_t kind, const char* reason) {
    Print("%s: %s; it stays silent\n", foldless_kind_name(kind), reason);
    SETCALC(nextSilent);
    for (uint32_t output = 0; output < unit->mNumOutputs; ++output) {
        OUT0(output) = 0.f;
    }
}

// Many small voices could fill the pool to its last byte, and the server aborts when it then finds
// no room for a command. So some is always left over.
void* allocate(World* world, size_t size) {
    void* reserve = RTAlloc(world, 16 * 1024);
    if (!reserve) {
        return nullptr;
    }
    void* memory = RTAlloc(world, size);
    RTFree(world, reserve);
    return memory;
}

// The UGen has `given` of the voice's inputs, from its own input `first` on.
void connectInputs(Oscillator* unit, uint32_t first, uint32_t given) {
    unit->controlCount = 0;
    unit->hasSignals = false;
    unit->inputCount = static_cast<uint8_t>(foldless_input_count(unit->kind));
    for (uint8_t index = 0; index < unit->inputCount; ++index) {
        FoldlessInput& input = unit->inputs[index];
        const uint32_t wire = first + index;
        input = { nullptr, index < given ? IN0(wire) : foldless_input_default(unit->kind, index), 0.f };
        if (index >= given || INRATE(wire) == calc_ScalarRate) {
            continue;
        }
        if (INRATE(wire) == calc_FullRate || unit->mCalcRate != calc_FullRate) {
            input.buffer = IN(wire);
            unit->hasSignals = true;
        } else {
            const bool held = foldless_input_is_held(unit->kind, index);
            unit->controls[unit->controlCount++] = { IN(wire), IN0(wire), index, held, true };
        }
    }
}

void construct(Oscillator* unit, int32_t kind) {
    unit->memory = nullptr;
    const uint32_t first = foldless_takes_table(kind) ? 1 : 0;
    const auto given = static_cast<uint32_t>(foldless_input_count(kind));
    const size_t outputs = foldless_output_count(kind);
    if (unit->mNumInputs < first + given) {
        return silence(unit, kind, "the SynthDef gives it too few inputs");
    }
    if (unit->mNumOutputs != outputs) {
        return silence(unit, kind,
                       outputs == 1 ? "the SynthDef must give it one output" : "the SynthDef must give it two outputs");
    }

    unit->kind = unit->mCalcRate == calc_BufRate ? foldless_control_rate_kind(kind) : kind;
    const size_t size = foldless_voice_size(unit->kind);
    const uintptr_t slack = foldless_voice_align() - 1;
    unit->memory = allocate(unit->mWorld, size + slack);
    if (!unit->memory) {
        return silence(unit, kind, "out of real-time memory (raise ServerOptions.memSize)");
    }
    // Not with std::align, which would need the C++ library.
    unit->voice = reinterpret_cast<FoldlessVoice*>((reinterpret_cast<uintptr_t>(unit->memory) + slack) & ~slack);
    const int32_t status = foldless_init(unit->voice, size, unit->kind, SAMPLERATE);
    if (status != FOLDLESS_STATUS_OK) {
        return silence(unit, kind, foldless_status_message(status));
    }

    connectInputs(unit, first, given);
    unit->out = OUT(0);
    unit->tableWire = first == 1 ? IN(0) : nullptr;
    unit->badTable = -1.f;
    // The constructor's sample must not advance the voice, so the voice starts again after it.
    render(unit, 1);
    if (unit->tableWire || outputs > 1) {
        SETCALC(nextWhole);
    } else if (unit->mSpecialIndex == unipolarIndex) {
        SETCALC(nextUnipolar);
        makeUnipolar(unit->out, 1);
    } else {
        SETCALC(next);
    }
    foldless_init(unit->voice, size, unit->kind, SAMPLERATE);
}

void destruct(Unit* unit) {
    if (void* memory = static_cast<Oscillator*>(unit)->memory) {
        RTFree(unit->mWorld, memory);
    }
}

// The server does not tell a constructor which name it was called by, so each kind gets its own.
template <int32_t Kind> void constructKind(Unit* unit) { construct(static_cast<Oscillator*>(unit), Kind); }

template <int32_t... Kinds>
constexpr std::array<UnitCtorFunc, sizeof...(Kinds)> constructors(std::integer_sequence<int32_t, Kinds...>) {
    return { constructKind<Kinds>... };
}

constexpr int32_t mostKinds = 64;

} // namespace

PluginLoad(Foldless) {
    ft = inTable;
    foldless_instruction_set();
    defineTableCommands();
    constexpr auto table = constructors(std::make_integer_sequence<int32_t, mostKinds>());
    for (int32_t kind = 0; kind < std::min(foldless_kind_count(), mostKinds); ++kind) {
        (*ft->fDefineUnit)(foldless_kind_name(kind), sizeof(Oscillator), table[kind], destruct, 0);
    }
}
