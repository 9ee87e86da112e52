/* Runs one module of the core with no host, so that it can be tested on any platform.
 *
 *     run_module                            lists the classes
 *     run_module CLASS IN OUT [MESSAGE...]  sends the messages, then plays IN into the first input
 *
 * IN and OUT hold raw floats at 44.1 kHz, and OUT has one for each output in every frame. The
 * module's events are printed, one to a line. */
#include "descant.h"
#include "text/rows.h"

#include <stdio.h>

enum { RATE = 44100, BLOCK = 64 };

static bool send_message(dsc_module *module, const char *text, dsc_error *error) {
    dsc_rows row = dsc_rows_of("a message", text);
    if (!dsc_next_row(&row, error)) {
        return false;
    }
    const char *name = row.words[0];
    dsc_atom atoms[DSC_ROW_WORDS];
    const int count = dsc_row_atoms(&row, 1, atoms);
    dsc_settings settings = *dsc_settings_of(module);
    if (dsc_action_for(settings.cls, name, count)) {
        return dsc_act(module, name, atoms, count, error);
    }
    return dsc_settings_put(&settings, name, atoms, count, error) &&
           dsc_configure(module, &settings, error);
}

static void print_events(dsc_module *module) {
    dsc_event event;
    while (dsc_next_event(module, &event)) {
        printf("%s", event.selector);
        for (int i = 0; i < event.count; i++) {
            if (event.atoms[i].word) {
                printf(" %s", event.atoms[i].word);
            } else {
                printf(" %g", event.atoms[i].number);
            }
        }
        printf("\n");
    }
}

static void play(dsc_module *module, FILE *from, FILE *to) {
    const dsc_settings *settings = dsc_settings_of(module);
    float sound[BLOCK];
    float results[DSC_MAX_SIGNALS][BLOCK];
    const float *in[DSC_MAX_SIGNALS] = {sound};
    float *out[DSC_MAX_SIGNALS];
    for (int k = 0; k < DSC_MAX_SIGNALS; k++) {
        out[k] = results[k];
    }
    while (settings->cls->process && fread(sound, sizeof sound, 1, from) == 1) {
        dsc_process(module, in, out, BLOCK);
        for (int i = 0; i < BLOCK; i++) {
            for (int k = 0; k < dsc_outputs(settings); k++) {
                fwrite(&results[k][i], sizeof(float), 1, to);
            }
        }
        print_events(module);
    }
}

static bool play_file(dsc_module *module, const char *in_path, const char *out_path) {
    FILE *from = fopen(in_path, "rb");
    if (!from) {
        perror(in_path);
        return false;
    }
    FILE *to = fopen(out_path, "wb");
    if (to) {
        play(module, from, to);
        fclose(to);
    } else {
        perror(out_path);
    }
    fclose(from);
    return to != NULL;
}

int main(int argc, char **argv) {
    if (argc == 1) {
        for (int i = 0; dsc_class_at(i); i++) {
            printf("%s\n", dsc_class_at(i)->name);
        }
        return 0;
    }
    const dsc_class *cls = dsc_class_named(argv[1]);
    if (!cls || argc < 4) {
        fprintf(stderr, "usage: run_module [CLASS IN OUT [MESSAGE...]]\n");
        return 1;
    }
    dsc_settings settings;
    dsc_settings_init(&settings, cls);
    dsc_error error;
    dsc_module *module = dsc_create(&settings, RATE, &error);
    bool fine = module != NULL;
    for (int i = 4; fine && i < argc; i++) {
        fine = send_message(module, argv[i], &error);
        print_events(module);
    }
    if (!fine) {
        fprintf(stderr, "%s: %s\n", cls->name, error.text);
    }
    fine = fine && play_file(module, argv[2], argv[3]);
    dsc_destroy(module);
    return !fine;
}
