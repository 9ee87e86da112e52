/* time_blocks CLASS [NAME VALUE]... < samples > seconds
 * Runs a module on floats at 44.1 kHz, and writes the time that each block of 64 took. */
#include "clock.h"
#include "descant.h"
#include "text/rows.h"

#include <stdio.h>

enum { BLOCK = 64 };

static dsc_module *create(int argc, char **argv, dsc_error *error) {
    const dsc_class *cls = argc > 1 ? dsc_class_named(argv[1]) : NULL;
    if (!cls) {
        return NULL;
    }
    dsc_settings initial;
    dsc_settings_init(&initial, cls);
    dsc_settings settings = initial;
    for (int i = 2; i + 1 < argc; i += 2) {
        dsc_rows row = dsc_rows_of(argv[i], argv[i + 1]);
        dsc_atom atoms[DSC_ROW_WORDS];
        if (!dsc_next_row(&row, error) ||
            !dsc_settings_put(&settings, argv[i], atoms, dsc_row_atoms(&row, 0, atoms), error)) {
            return NULL;
        }
    }
    return dsc_settings_reconcile(&initial, &settings, error) ? dsc_create(&settings, 44100, error)
                                                              : NULL;
}

int main(int argc, char **argv) {
    dsc_error error = {"the first argument must name a class"};
    dsc_module *module = create(argc, argv, &error);
    if (!module) {
        puts(error.text);
        return 1;
    }
    float sound[BLOCK];
    float outputs[DSC_MAX_SIGNALS][BLOCK];
    const float *in[DSC_MAX_SIGNALS] = {sound};
    float *out[DSC_MAX_SIGNALS];
    for (int i = 0; i < DSC_MAX_SIGNALS; i++) {
        out[i] = outputs[i];
    }
    bool written = true;
    while (written && fread(sound, sizeof(float), BLOCK, stdin) == BLOCK) {
        const double start = now_seconds();
        dsc_process(module, in, out, BLOCK);
        const double seconds = now_seconds() - start;
        written = fwrite(&seconds, sizeof seconds, 1, stdout) == 1;
    }
    dsc_destroy(module);
    return !written;
}
