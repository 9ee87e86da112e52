/* Three threads at one dsc_host. Two send numbered messages, tables and new modules, and one of
 * them takes the events. The third plays. It prints how many came back in order, and what the watch
 * noticed on the audio thread. With the name of a class, a file and messages, it sends those
 * instead.
 */
#include "host/host.h"
#include "module/module.h"
#include "watch.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { MESSAGES = 50000, ROUNDS = 100, FRAMES = 64, RATE = 8000 };

static dsc_host *host;
static atomic_bool finished;
static int in_order[2];
static unsigned char table[DSC_MAX_FILE_BYTES];
static size_t table_size;
static char **words;

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static bool repeat(dsc_module *self, const dsc_atom *atoms, dsc_error *error) {
    (void)error;
    dsc_emit(self, 0, "count", (double[]){atoms[0].number, atoms[1].number}, 2);
    return true;
}

static const dsc_action ACTIONS[] = {{"count", "SENDER NUMBER", "", 2, repeat}};
static const dsc_class PARROT = {"parrot", "", .emits = true, DSC_ACTIONS(ACTIONS),
                                 .size = sizeof(dsc_module)};

static void *play(void *unused) {
    float signals[DSC_MAX_SIGNALS + 1][FRAMES];
    const float *in[DSC_MAX_SIGNALS] = {signals[DSC_MAX_SIGNALS]};
    float *out[DSC_MAX_SIGNALS];
    for (int k = 0; k < DSC_MAX_SIGNALS; k++) {
        out[k] = signals[k];
    }
    for (int i = 0; i < FRAMES; i++) {
        signals[DSC_MAX_SIGNALS][i] = (float)(i % 32) / 64;
    }
    watch(true);
    while (!atomic_load(&finished)) {
        dsc_module *module = dsc_host_begin(host);
        if (module && module->settings.cls->process) {
            dsc_process(module, in, out, FRAMES);
        }
        if (module) {
            dsc_host_end(host);
        }
    }
    watch(false);
    return unused;
}

static void take_events(void) {
    for (dsc_event event; dsc_host_next_event(host, &event);) {
        if (!words) {
            int *next = &in_order[(int)event.atoms[0].number];
            require(event.atoms[1].number == (*next)++);
        }
    }
}

static void send_round(dsc_error *error) {
    require(dsc_host_read(host, words[0], table, table_size, error));
    for (char **word = words + 1; word[0] && word[1]; word += 2) {
        require(dsc_host_send(host, word[0], &(dsc_atom){word[1]}, 1, error));
    }
}

static bool try_send(const dsc_atom *atoms) {
    watch(true);
    const bool sent = dsc_host_try_send(host, "count", atoms, 2);
    require(dsc_host_settings(host).cls == &PARROT);
    watch(false);
    return sent;
}

/* The second sender first tries each message as Max's scheduler does. It lets thousands of events
 * pile up before it takes them. */
static void *send_all(void *second) {
    dsc_error error;
    for (int number = 0; number < (words ? ROUNDS : MESSAGES); number++) {
        const dsc_atom atoms[] = {{.number = second != NULL}, {.number = number}};
        if (words) {
            send_round(&error);
        } else if (!second || !try_send(atoms)) {
            require(dsc_host_send(host, "count", atoms, 2, &error));
        }
        if (second && number % 3001 == 0) {
            take_events();
        } else if (number % 97 == 0) {
            const dsc_settings settings = dsc_host_settings(host);
            require(dsc_host_replace(host, dsc_create(&settings, RATE, &error), &error));
        } else if (number % 89 == 0) {
            dsc_host_pause(host);
        }
    }
    return NULL;
}

int main(int argc, char **argv) {
    if (argc > 2) {
        words = argv + 2;
        FILE *file = fopen(words[0], "rb");
        require(file != NULL);
        table_size = fread(table, 1, sizeof table, file);
        fclose(file);
    }
    dsc_settings settings;
    dsc_settings_init(&settings, words ? dsc_class_named(argv[1]) : &PARROT);
    host = dsc_host_create(&settings, RATE, &(dsc_error){0});

    pthread_t player;
    pthread_t sender;
    require(pthread_create(&player, NULL, play, NULL) == 0);
    require(pthread_create(&sender, NULL, send_all, NULL) == 0);
    send_all(&sender);
    pthread_join(sender, NULL);
    atomic_store(&finished, true);
    pthread_join(player, NULL);
    dsc_host_pause(host);
    take_events();
    dsc_host_destroy(host);
    printf("%d %d %s\n", in_order[0], in_order[1], offence());
    return 0;
}
