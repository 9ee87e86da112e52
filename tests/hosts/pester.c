/* Sends every class each of its messages as an audio thread would, with right and wrong values, and
 * then every MIDI message. It prints how many were taken and refused, and what the watch noticed.
 * With an argument it asks for the errors' text, which the watch must notice. */
#include "descant.h"
#include "dsp/units.h"
#include "watch.h"

#include <stdio.h>
#include <string.h>

enum { MOST_VALUES = DSC_MAX_LIST_LENGTH + 1 };
static const dsc_atom VALUES[] = {{.number = 1},    {.number = 60},  {.number = 0.5},
                                  {.number = -1e9}, {.number = NAN}, {"Am"},
                                  {"nonsense"}};
static const int COUNTS[] = {0, 1, 2, 3, 4, MOST_VALUES};

static dsc_error *error;
static int outcomes[2];

static void send(dsc_module *module, const char *name, const dsc_atom *atoms, int count) {
    watch(true);
    outcomes[dsc_send(module, name, atoms, count, error)]++;
    watch(false);
}

static void send_every_way(dsc_module *module, const char *name) {
    for (int value = 0; value < DSC_COUNT(VALUES); value++) {
        dsc_atom atoms[MOST_VALUES];
        for (int i = 0; i < MOST_VALUES; i++) {
            atoms[i] = VALUES[value];
        }
        for (int i = 0; i < DSC_COUNT(COUNTS); i++) {
            send(module, name, atoms, COUNTS[i]);
        }
    }
}

static void send_midi(dsc_module *module) {
    for (int status = 128; status < 240; status += 16) {
        for (int data = 0; data < 2 * 128; data++) {
            const int bytes[] = {status, data % 128, data < 128 ? 127 : 0};
            send(module, "midi",
                 (dsc_atom[]){{.number = bytes[0]}, {.number = bytes[1]}, {.number = bytes[2]}}, 3);
        }
    }
}

int main(int argc, char **argv) {
    static dsc_error text;
    (void)argv;
    error = argc > 1 ? &text : NULL;
    const dsc_class *cls = NULL;
    for (int k = 0; (cls = dsc_class_at(k)); k++) {
        dsc_settings settings;
        dsc_settings_init(&settings, cls);
        dsc_module *module = dsc_create(&settings, DSC_MIN_RATE, NULL);
        send_midi(module);
        send_every_way(module, "nonsense");
        for (int i = 0; i < dsc_param_count(cls); i++) {
            send_every_way(module, dsc_param_at(cls, i).name);
        }
        /* Storing a preset writes a file's text, and no host with an audio thread offers it. */
        for (int i = 0; i < cls->action_count; i++) {
            if (strcmp(cls->actions[i].name, "store") != 0) {
                send_every_way(module, cls->actions[i].name);
            }
        }
        dsc_destroy(module);
    }
    printf("%d %d %s\n", outcomes[true], outcomes[false], offence());
    return 0;
}
