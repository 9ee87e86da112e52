/* The stand-in's classes, objects and messages. */
#include "stand_in.h"

#include <math.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SYMBOLS = 4096, LONGEST_LINE = 2048 };
typedef void (*gimme)(t_object *, t_symbol *, long, t_atom *);
typedef t_max_err (*setter)(t_object *, const entry *, long, t_atom *);
typedef t_max_err (*getter)(t_object *, const entry *, long *, t_atom **);

static patch one = {.inlets = 1, .alarm_ms = INFINITY};
static _Thread_local unsigned present_thread = MAIN_THREAD;
static _Thread_local long present_inlet;

patch *the_patch(void) {
    return &one;
}

void become(unsigned thread) {
    present_thread = thread;
}

void require(bool condition, const char *rule) {
    if (!condition) {
        fprintf(stderr, "against Max's rules: %s\n", rule);
        abort();
    }
}

void require_thread(unsigned threads, const char *function) {
    require((threads & present_thread) != 0, function);
}

t_symbol *gensym(const char *name) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static t_symbol symbols[MOST_SYMBOLS];
    require_thread(MAIN_THREAD | SCHEDULER_THREAD, __func__);
    pthread_mutex_lock(&lock);
    t_symbol *symbol = symbols;
    while (symbol->s_name && strcmp(symbol->s_name, name) != 0) {
        require(++symbol < symbols + MOST_SYMBOLS, "too many symbols");
    }
    if (!symbol->s_name) {
        symbol->s_name = memcpy(malloc(strlen(name) + 1), name, strlen(name) + 1);
    }
    pthread_mutex_unlock(&lock);
    return symbol;
}

t_class *class_new(const char *name, method create, method destroy, long size, method menu,
                   short type, ...) {
    require(*name && !menu && type == A_GIMME, __func__);
    one.cls = (t_class){create, destroy, size};
    return &one.cls;
}

t_max_err class_addmethod(t_class *c, method function, const char *name, ...) {
    require(!c->registered && c->method_count < MOST_METHODS, __func__);
    va_list types;
    va_start(types, name);
    c->methods[c->method_count++] = (entry){gensym(name), function, NULL, va_arg(types, int)};
    va_end(types);
    return 0;
}

t_object *attribute_new(const char *name, t_symbol *type, long flags, method get, method set) {
    static entry attributes[MOST_ATTRIBUTES];
    require(type == gensym("atom") && flags == 0, __func__);
    attributes[one.cls.attribute_count] = (entry){gensym(name), get, set};
    return (t_object *)&attributes[one.cls.attribute_count];
}

t_max_err class_addattr(t_class *c, t_object *attribute) {
    require(!c->registered && !method_named(((entry *)attribute)->name->s_name), __func__);
    c->attributes[c->attribute_count++] = (entry *)attribute;
    return 0;
}

t_max_err class_register(t_symbol *space, t_class *c) {
    c->registered = space == gensym("box");
    return 0;
}

// NOLINTNEXTLINE(bugprone-easily-swappable-parameters)
void *object_method_imp(void *x, void *selector, void *p1, void *p2, void *p3, void *p4, void *p5,
                        void *p6, void *p7, void *p8) {
    require(selector == gensym("getname") && !(p1 || p2 || p3 || p4 || p5 || p6 || p7 || p8),
            __func__);
    return ((entry *)x)->name;
}

t_max_err atom_alloc_array(long least, long *argc, t_atom **argv, char *allocated) {
    *allocated = (char)(*argc == 0 || !*argv);
    if (*allocated) {
        *argv = calloc((size_t)least, sizeof **argv);
        *argc = least;
    }
    return 0;
}

void *object_alloc(t_class *c) {
    require(c->registered, __func__);
    return one.object = calloc(1, (size_t)c->size);
}

t_max_err object_free(void *x) {
    require_thread(MAIN_THREAD, __func__);
    if (x == one.object) {
        ((void (*)(void *))one.cls.destroy)(x);
        require(!one.tick && !one.perform, "an object frees its clock, and leaves the DSP chain");
        free(x);
    } else if (x == (void *)&one.tick) {
        one.tick = NULL;
    }
    return 0;
}

#define CONSOLE(function, kind)                                                                    \
    void function(t_object *x, const char *format, ...) {                                          \
        char line[LONGEST_LINE];                                                                   \
        va_list values;                                                                            \
        require_thread(MAIN_THREAD | SCHEDULER_THREAD, __func__);                                  \
        require(x == one.object, __func__);                                                        \
        va_start(values, format);                                                                  \
        vsnprintf(line, sizeof line, format, values);                                              \
        va_end(values);                                                                            \
        printf("%s %s\n", kind, line);                                                             \
    }
CONSOLE(object_post, "post")
CONSOLE(object_error, "error")

// NOLINTNEXTLINE(readability-non-const-parameter): Max writes there
void *proxy_new(void *x, long id, long *place) {
    require(x == one.object && id > 0 && place, __func__);
    one.inlets++;
    return &one.inlets;
}

long proxy_getinlet(t_object *x) {
    require(x == one.object, __func__);
    return present_inlet;
}

void *outlet_new(void *x, const char *type) {
    require(x == one.object && one.outlet_count + 1 < MOST_PORTS, __func__);
    one.outlets[one.outlet_count] = type && strcmp(type, "signal") == 0 ? '~' : 'm';
    return &one.outlets[one.outlet_count++];
}

/* A float is told from an int by its point. */
static void print_message(const char *start, long argc, const t_atom *argv) {
    char line[LONGEST_LINE] = "";
    for (long i = 0; i < argc; i++) {
        char *end = line + strlen(line);
        const size_t room = sizeof line - strlen(line);
        if (argv[i].a_type == A_SYM) {
            snprintf(end, room, " %s", argv[i].a_w.w_sym->s_name);
        } else if (argv[i].a_type == A_LONG) {
            snprintf(end, room, " %d", (int)argv[i].a_w.w_long);
        } else {
            snprintf(end, room, " %f", argv[i].a_w.w_float);
        }
    }
    printf("%s%s\n", start, line);
}

void *outlet_anything(void *outlet, const t_symbol *selector, short argc, const t_atom *argv) {
    char start[LONGEST_LINE];
    require_thread(MAIN_THREAD | SCHEDULER_THREAD, __func__);
    require(*(char *)outlet == 'm', "a message needs an outlet for messages");
    snprintf(start, sizeof start, "out %d %s",
             one.outlet_count - 1 - (int)((char *)outlet - one.outlets), selector->s_name);
    print_message(start, argc, argv);
    return outlet;
}

void *outlet_list(void *outlet, t_symbol *unused, short argc, t_atom *argv) {
    require(!unused && argc > 0 && argv->a_type != A_SYM, "a list begins with a number");
    return outlet_anything(outlet, gensym("list"), argc, argv);
}

void *outlet_int(void *outlet, t_atom_long number) {
    return outlet_anything(outlet, gensym("int"), 1, &(t_atom){A_LONG, {.w_long = number}});
}

void *outlet_float(void *outlet, double number) {
    return outlet_anything(outlet, gensym("float"), 1, &(t_atom){A_FLOAT, {.w_float = number}});
}

void *clock_new(void *x, method tick) {
    require(x == one.object && !one.tick, __func__);
    one.tick = tick;
    return (void *)&one.tick;
}

void clock_fdelay(void *clock, double ms) {
    require_thread(MAIN_THREAD | SCHEDULER_THREAD, __func__);
    require(clock == (void *)&one.tick, __func__);
    one.alarm_ms = one.now_ms + ms;
}

void clock_getftime(double *ms) {
    *ms = one.now_ms;
}

short systhread_ismainthread(void) {
    return (short)(present_thread == MAIN_THREAD);
}

typedef struct deferral {
    struct deferral *next;
    method function;
    t_symbol *selector;
    short argc;
    t_atom argv[];
} deferral;
static deferral *deferrals, **last_deferral = &deferrals;
static pthread_mutex_t deferring = PTHREAD_MUTEX_INITIALIZER;

void *defer_low(void *x, method function, t_symbol *selector, short argc, t_atom *argv) {
    deferral *call = malloc(sizeof *call + (size_t)argc * sizeof *argv);
    require(x == one.object && call, __func__);
    *call = (deferral){NULL, function, selector, argc};
    for (int i = 0; i < argc; i++) {
        call->argv[i] = argv[i];
    }
    pthread_mutex_lock(&deferring);
    *last_deferral = call;
    last_deferral = &call->next;
    pthread_mutex_unlock(&deferring);
    return NULL;
}

void run_deferred(void) {
    pthread_mutex_lock(&deferring);
    deferral *call = deferrals;
    deferrals = NULL;
    last_deferral = &deferrals;
    pthread_mutex_unlock(&deferring);
    while (call) {
        deferral *next = call->next;
        ((void (*)(void *, t_symbol *, short, t_atom *))call->function)(one.object, call->selector,
                                                                        call->argc, call->argv);
        free(call);
        call = next;
    }
}

const entry *method_named(const char *name) {
    for (int i = 0; i < one.cls.method_count; i++) {
        if (one.cls.methods[i].name == gensym(name)) {
            return &one.cls.methods[i];
        }
    }
    return NULL;
}

static const entry *attribute_named(const char *name) {
    for (int i = 0; i < one.cls.attribute_count; i++) {
        if (strcmp(one.cls.attributes[i]->name->s_name, name) == 0) {
            return one.cls.attributes[i];
        }
    }
    return NULL;
}

void deliver(long inlet, long argc, t_atom *argv) {
    require(inlet < one.inlets, "no such inlet");
    present_inlet = inlet;
    const bool word = argv->a_type == A_SYM;
    const char *number = argv->a_type == A_LONG ? "int" : "float";
    const char *name = word ? argv->a_w.w_sym->s_name : argc > 1 ? "list" : number;
    const entry *attribute = attribute_named(name);
    const entry *found = method_named(name) ? method_named(name) : method_named("anything");
    if (attribute) {
        ((setter)attribute->setter)(one.object, attribute, argc - 1, argv + 1);
    } else if (found->type == A_GIMME) {
        ((gimme)found->function)(one.object, gensym(name), argc - word, argv + word);
    } else if (found->type == A_LONG) {
        ((void (*)(t_object *, t_atom_long))found->function)(one.object, argv->a_w.w_long);
    } else if (found->type == A_FLOAT) {
        ((void (*)(t_object *, double))found->function)(one.object, argv->a_w.w_float);
    } else if (found->type != A_CANT) {
        ((void (*)(t_object *))found->function)(one.object);
    }
}

void print_attribute(const char *name, long room) {
    const entry *attribute = attribute_named(name);
    t_atom buffer[MOST_PORTS] = {{0}};
    long argc = room;
    t_atom *argv = room ? buffer : NULL;
    require(attribute && ((getter)attribute->function)(one.object, attribute, &argc, &argv) == 0,
            "no such attribute");
    require(!room || (argc <= room && buffer[room].a_type == 0), "a buffer was overrun");
    print_message("attribute", argc, argv);
    if (!room) {
        free(argv);
    }
}
