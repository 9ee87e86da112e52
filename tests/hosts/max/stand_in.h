/* A stand-in for Max, with one object in its patch. It has Max's two libraries and three threads,
 * and aborts on a call that Max's documentation forbids. */
#ifndef STAND_IN_H
#define STAND_IN_H

#define MAX_API DSC_MAX_EXPORT
#define MAX_AUDIO DSC_MAX_EXPORT
#include "max/api.h"

#include <stdatomic.h>
#include <stdbool.h>

enum { MOST_METHODS = 16, MOST_ATTRIBUTES = 128, MOST_PORTS = 24, MOST_FRAMES = 4096 };
enum { MAIN_THREAD = 1U, SCHEDULER_THREAD = 2U, AUDIO_THREAD = 4U };

typedef struct {
    t_symbol *name;
    method function, setter;
    int type;
} entry;

struct t_class {
    method create, destroy;
    long size;
    entry methods[MOST_METHODS], *attributes[MOST_ATTRIBUTES];
    int method_count, attribute_count;
    bool sounds, registered;
};

typedef struct {
    t_class cls;
    t_object *object;
    long inlets;
    char outlets[MOST_PORTS]; /* ~ or m for each, from the right */
    int outlet_count;

    t_perfroutine64 perform;
    void *user;
    _Atomic double now_ms, alarm_ms; /* the alarm is infinite while the clock is not set */
    method tick;
} patch;

DSC_MAX_EXPORT patch *the_patch(void);
DSC_MAX_EXPORT void become(unsigned thread);
DSC_MAX_EXPORT void require(bool condition, const char *rule);
DSC_MAX_EXPORT void require_thread(unsigned threads, const char *function);

/* Sends a message, as a message box would. */
DSC_MAX_EXPORT void deliver(long inlet, long argc, t_atom *argv);
DSC_MAX_EXPORT const entry *method_named(const char *name);
/* With `room`, into a buffer of so many atoms. */
DSC_MAX_EXPORT void print_attribute(const char *name, long room);
DSC_MAX_EXPORT void run_deferred(void);

#endif
