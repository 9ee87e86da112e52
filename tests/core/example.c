/* descant from C, with no module layer: one algorithm, and then the whole engine.
 *
 *     example < voice.raw > choir.raw
 *
 * It reads 32-bit floats at 44.1 kHz, names each note, and writes a third above it in stereo. */
#include "engine/engine.h"

#include <stdio.h>

enum { RATE = 44100 };

int main(void) {
    /* State starts out zeroed. Its memory comes from the arena, and only `init` takes any. */
    static dsc_detector detector;
    static dsc_engine engine;
    dsc_arena arena = {0};
    if (!dsc_detector_init(&detector, RATE, &arena) ||
        !dsc_engine_init(&engine, RATE, DSC_LONGEST_DELAY_MS, &arena)) {
        return 1;
    }
    const dsc_detector_config usual = dsc_detector_defaults();
    dsc_detector_configure(&detector, &usual);
    dsc_detector_reset(&detector);

    dsc_engine_config config = dsc_engine_defaults();
    config.analyser.singer.key = 2; /* D */
    config.arranger.mode = DSC_MODE_SCALE;
    config.arranger.voicelead.steps = (dsc_list){1, {3}};
    dsc_engine_configure(&engine, &config);
    dsc_engine_reset(&engine);

    const float guitar[DSC_TICK] = {0};
    float voice[DSC_TICK];
    float mix[2][DSC_TICK];
    while (fread(voice, sizeof voice, 1, stdin) == 1) {
        dsc_detector_process(&detector, voice, NULL, (dsc_detector_signals){0}, DSC_TICK);
        if (detector.note_changed && detector.notes.pitch) {
            (void)fprintf(stderr, "%d\n", detector.notes.pitch);
        }
        detector.note_changed = false;

        const dsc_buses out = {(float *[]){mix[0], mix[1]}};
        dsc_engine_process(&engine, (const float *[]){voice, guitar}, out, DSC_TICK);
        for (int i = 0; i < DSC_TICK; i++) {
            (void)fwrite((float[]){mix[0][i], mix[1][i]}, sizeof(float), 2, stdout);
        }
    }
    dsc_arena_release(&arena);
    return 0;
}
