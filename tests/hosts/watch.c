#include "watch.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>

static _Thread_local bool watched;
static _Atomic(const char *) last = "";

void watch(bool on) {
    watched = on;
}

const char *offence(void) {
    return last;
}

static void note(const char *name) {
    if (watched) {
        last = name;
    }
}

// NOLINTBEGIN(*-reserved-identifier, cert-dcl*, bugprone-macro-parentheses, misc-use-internal-*)
#define WATCH(type, name, parameters, arguments)                                                   \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        note(#name);                                                                               \
        return __real_##name arguments;                                                            \
    }
WATCH(void *, malloc, (size_t size), (size))
WATCH(void *, calloc, (size_t count, size_t size), (count, size))
WATCH(void *, realloc, (void *old, size_t size), (old, size))
WATCH(int, sched_yield, (void), ())
WATCH(int, vsnprintf, (char *text, size_t size, const char *format, va_list values),
      (text, size, format, values))
/* Some compilers call these checking versions instead. */
WATCH(int, __vsnprintf_chk,
      (char *text, size_t size, int flag, size_t room, const char *format, va_list values),
      (text, size, flag, room, format, values))

#define WATCH_SNPRINTF(name, parameters, passed)                                                   \
    int __wrap_##name parameters {                                                                 \
        va_list values;                                                                            \
        note(#name);                                                                               \
        va_start(values, format);                                                                  \
        const int length = passed;                                                                 \
        va_end(values);                                                                            \
        return length;                                                                             \
    }
WATCH_SNPRINTF(snprintf, (char *text, size_t size, const char *format, ...),
               __real_vsnprintf(text, size, format, values))
WATCH_SNPRINTF(__snprintf_chk,
               (char *text, size_t size, int flag, size_t room, const char *format, ...),
               __real___vsnprintf_chk(text, size, flag, room, format, values))

void __real_free(void *old);
void __wrap_free(void *old) {
    note("free");
    __real_free(old);
}
// NOLINTEND(*-reserved-identifier, cert-dcl*, bugprone-macro-parentheses, misc-use-internal-*)
