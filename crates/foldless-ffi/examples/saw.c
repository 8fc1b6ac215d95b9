/* Prints one second of a 220 Hz saw with a slow rise in pitch, a sample a line. */

#include <foldless.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int32_t kind = foldless_find_kind("MinBlepSaw");
    size_t size = foldless_voice_size(kind);
    FoldlessVoice *voice = aligned_alloc(foldless_voice_align(), size);
    FoldlessStatus status = foldless_init(voice, size, kind, 48000.0);

    for (int block = 0; block < 750 && status == FOLDLESS_STATUS_OK; ++block) {
        FoldlessInput freq = {.value = 220.0f + 0.064f * (float)block, .step = 0.001f};
        FoldlessInput phase = {.value = 0.0f};
        FoldlessInput sync = {.value = 0.0f};
        float out[64];
        status = foldless_process(voice, (FoldlessInput[]){freq, phase, sync}, 3, out, 64);
        for (int n = 0; n < 64; ++n) {
            printf("%f\n", out[n]);
        }
    }
    if (status != FOLDLESS_STATUS_OK) {
        fprintf(stderr, "MinBlepSaw: %s\n", foldless_status_message(status));
    }
    free(voice);
    return status;
}
