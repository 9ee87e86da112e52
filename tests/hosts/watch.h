/* Notices what an audio thread must not do: allocate, wait or format text. The linker sends those
 * calls of a test's program, or plug-in, through here. */
#ifndef WATCH_H
#define WATCH_H

#include <stdbool.h>

#pragma GCC visibility push(default)
/* For the calling thread. */
void watch(bool on);
/* The last such function that a watched thread has called, or "". */
const char *offence(void);
#pragma GCC visibility pop

#endif
